#include "kernels/x86/avx512/lanes.hpp"

#include "kernels/generic/matches/matches.hpp"

namespace huff::kernels {
namespace {

struct Avx512 : PlainLoops<Avx512> {
  static constexpr std::size_t kWidth = 64;
  static constexpr std::size_t kPatternBytes = 64;
  using Bytes = VectorOf<Byte, kWidth>;
  using Words = VectorOf<std::uint32_t, kWidth>;
  using L = Lanes<std::uint32_t>;

  static std::uint64_t differences(Bytes a, Bytes b) {
    return _mm512_cmpneq_epi8_mask((__m512i)a, (__m512i)b);
  }

  static unsigned below(Words a, Words b) { return L::below(a, b); }

  static void store_kept(std::uint32_t* to, Words words, unsigned is_kept) {
    store(to, L::compress(is_kept, words));
  }

  static void store_low_bytes(Byte* to, Words words) { L::narrow(words, to); }

  static Bytes pick(const Byte* from, const Byte* places) {
    return (Bytes)_mm512_permutexvar_epi8(load<__m512i>(places), load<__m512i>(from));
  }

  static void list_anchors(const Byte* text, std::size_t from, std::size_t count,
                           Candidates& anchors) {
    const auto places = load<__m512i>(kEachPlace.rows[0]);
    std::uint32_t* out = anchors.positions;
    Words firsts = WordLanes<Avx512>::all(from);
    for (std::size_t first = from; first < from + count; first += kStride, firsts += kStride) {
      const std::uint64_t bits = anchors_at<Avx512>(text + first);
      const __m512i listed = _mm512_mask_compress_epi8(places, bits, places);
      const auto put = [&](std::size_t at, __m128i quarter) {
        store(out + at, firsts + (Words)_mm512_cvtepu8_epi32(quarter));
      };
      const std::size_t size = _mm_popcnt_u64(bits);
      put(0, _mm512_castsi512_si128(listed));
      put(16, _mm512_extracti32x4_epi32(listed, 1));
      if (size > 32) [[unlikely]] {
        put(32, _mm512_extracti32x4_epi32(listed, 2));
        put(48, _mm512_extracti32x4_epi32(listed, 3));
      }
      out += size;
    }
    anchors.count = out - anchors.positions;
  }

  // Eight neighbouring anchors nearly always lie within one load, so a permute spreads their words.
  // The table is left to a scalar loop, which is faster than gathers and scatters.
  template <std::size_t kWords>
  static void enter(const Text& text, const HashTable& table, const std::uint32_t* positions,
                    std::size_t count, std::uint32_t* offsets) {
    using Longs = VectorOf<std::uint64_t, kWidth>;
    constexpr std::size_t kLongs = kWidth / kWordBytes;
    constexpr std::size_t kSliceCount = 128;
    const Hasher<kWords> hasher(table);
    const Byte* const bytes = text.bytes;
    // The loads of these stay within the text.
    std::size_t early = count;
    while (early != 0 && positions[early - 1] + kWidth + kMaxHashBytes > text.end) {
      --early;
    }
    early -= early % kLongs;
    for (std::size_t first = 0; first < early; first += kSliceCount) {
      const std::size_t size = smaller(early - first, kSliceCount);
      alignas(64) std::uint32_t slots[2 * kSliceCount];
      for (std::size_t i = 0; i < size; i += kLongs) {
        const std::uint32_t* const group = positions + first + i;
        const auto at = (Longs)_mm512_cvtepu32_epi64(load<__m256i>(group));
        Longs hashes;
        if (group[kLongs - 1] - group[0] <= kWidth - kWordBytes) [[likely]] {
          const Bytes places =
              (Bytes)_mm512_multishift_epi64_epi8(__m512i{}, (__m512i)(at - group[0])) +
              (Bytes)(Longs{} + 0x0706050403020100);
          hashes = hasher.hash([&](std::size_t n) {
            return (Longs)_mm512_permutexvar_epi8((__m512i)places,
                                                  load<__m512i>(bytes + group[0] + n));
          });
        } else {
          hashes = hasher.hash([&](std::size_t n) {
            return (Longs)_mm512_i64gather_epi64((__m512i)at, bytes + n, 1);
          });
        }
        store(slots + 2 * i, hasher.index(hashes) | (hasher.tag(hashes) + at) << 32);
      }
      for (std::size_t i = 0; i < size; i += kLongs) {
        for (std::size_t j = i; j < i + kLongs; ++j) {
          offsets[first + j] = hasher.exchange(slots[2 * j], slots[2 * j + 1]);
        }
      }
    }
    enter_one_by_one<kWords>(text, table, positions + early, count - early, offsets + early);
  }

  static void spans(const std::uint64_t* differences, const std::uint32_t* positions,
                    std::size_t count, std::uint32_t* starts, std::uint32_t* ends) {
    const Words even = WordLanes<Avx512>::indexes() * 2;
    for (std::size_t i = 0; i < count; i += L::kCount) {
      const Words first = load<Words>(differences + i);
      const Words second = load<Words>(differences + i + L::kCount / 2);
      const Words behind = pick_from_two(first, second, even);
      const Words ahead = pick_from_two(first, second, even + 1);
      const auto at = load<Words>(positions + i);
      store(starts + i, at - L::leading_zeros(behind));
      store(ends + i, at + (Words)_mm512_popcnt_epi32((__m512i)((ahead - 1) & ~ahead)));
    }
  }

  // Each lane points to the one whose offset it names. Following all pointers at once halves every
  // chain, until each ends at a new offset or in the vector before.
  static void resolve_offsets(std::uint32_t* offsets, std::size_t count) {
    static_assert(kRecentOffsets == L::kCount);
    const Words own = WordLanes<Avx512>::indexes() + L::kCount;
    auto previous = load<Words>(offsets - L::kCount);
    for (std::size_t i = 0; i < count; i += L::kCount) {
      const auto values = load<Words>(offsets + i);
      Words sources = values < kRecentOffsets ? own - 1 - values : own;
      for (unsigned chain = L::kCount; chain > 1; chain /= 2) {
        sources = pick_from_two(own - L::kCount, sources, sources);
      }
      previous = pick_from_two(previous, values - (kRecentOffsets - 1), sources);
      store(offsets + i, previous);
    }
  }

  static Words pick_from_two(Words first, Words second, Words indexes) {
    return (Words)_mm512_permutex2var_epi32((__m512i)first, (__m512i)indexes, (__m512i)second);
  }
};

}  // namespace

const MatchKernels kAvx512Matches = kMatchKernels<Avx512>;

}  // namespace huff::kernels
