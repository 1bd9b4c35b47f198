#include "kernels/generic/matches/matches.hpp"

#include "kernels/x86/avx2/lanes.hpp"

namespace huff::kernels {
namespace {

struct Avx2 : PlainLoops<Avx2> {
  static constexpr std::size_t kWidth = 32;
  static constexpr std::size_t kPatternBytes = 16;
  // On a Zen 2 or 3, a store across a multiple of 32 takes up to five cycles.
  static constexpr std::size_t kUsualLiterals = 16;
  using Bytes = VectorOf<Byte, kWidth>;

  static std::uint64_t differences(Bytes a, Bytes b) {
    return ~static_cast<std::uint32_t>(_mm256_movemask_epi8((__m256i)(a == b)));
  }

  static unsigned below(Words a, Words b) { return _mm256_movemask_ps((__m256)(a >= b)) ^ 0xFF; }

  static void store_kept(std::uint32_t* to, Words words, unsigned is_kept) {
    store(to, pick_lanes(words, ones_at(is_kept)));
  }

  static void store_low_bytes(Byte* to, Words words) {
    const __m128i shorts = _mm_packus_epi32(_mm256_castsi256_si128((__m256i)words),
                                            _mm256_extracti128_si256((__m256i)words, 1));
    _mm_storeu_si64(to, _mm_packus_epi16(shorts, shorts));
  }

  static auto pick(const Byte* from, const Byte* places) {
    return (VectorOf<Byte, 16>)_mm_shuffle_epi8(load<__m128i>(from), load<__m128i>(places));
  }

  static void list_anchors(const Byte* text, std::size_t from, std::size_t count,
                           Candidates& anchors) {
    std::uint32_t* out = anchors.positions;
    Words firsts = WordLanes<Avx2>::all(from);
    for (std::size_t first = from; first < from + count; first += kStride) {
      std::uint64_t bits = anchors_at<Avx2>(text + first);
      for (std::size_t i = 0; i < kStride; i += 8, bits >>= 8, firsts += 8) {
        store(out, firsts + ones_at(bits & 0xFF));
        out += count_kept(bits & 0xFF);
      }
    }
    anchors.count = out - anchors.positions;
  }

  // A float's exponent tells the place of a number's highest bit. No more than 24 bits are
  // converted, so the conversion is exact. Zero and the sign bit end up at the two limits.
  static void spans(const std::uint64_t* differences, const std::uint32_t* positions,
                    std::size_t count, std::uint32_t* starts, std::uint32_t* ends) {
    const auto exponents = [](Words words) {
      return (Words)_mm256_cvtepi32_ps((__m256i)words) >> 23;
    };
    for (std::size_t i = 0; i < count; i += 8) {
      const auto first = load<__m256>(differences + i);
      const auto second = load<__m256>(differences + i + 4);
      const auto behind =
          (Words)_mm256_permute4x64_pd((__m256d)_mm256_shuffle_ps(first, second, 0x88), 0xD8);
      const auto ahead =
          (Words)_mm256_permute4x64_pd((__m256d)_mm256_shuffle_ps(first, second, 0xDD), 0xD8);
      const auto at = load<Words>(positions + i);
      const Words leading = (Words)_mm256_subs_epu16(
          (__m256i)(Words{} + 158), (__m256i)exponents(larger(behind & ~0xFFU, behind & 0xFF)));
      store(starts + i, at - smaller(leading, Words{} + 32));
      store(ends + i, at + smaller((exponents(ahead & -ahead) & 255) - 127, Words{} + 32));
    }
  }

  // Each lane points to the one whose offset it names. Following all pointers at once halves every
  // chain, until each ends at a new offset or in the two vectors before.
  static void resolve_offsets(std::uint32_t* offsets, std::size_t count) {
    using Ints = VectorOf<std::int32_t, kWidth>;
    const auto own = (Ints)WordLanes<Avx2>::indexes();
    auto older = load<Words>(offsets - 16);
    auto previous = load<Words>(offsets - 8);
    for (std::size_t i = 0; i < count; i += 8) {
      const auto values = load<Words>(offsets + i);
      Ints sources = own - ((Ints)(values + 1) & (values / kRecentOffsets == 0));
      for (unsigned chain = 8; chain > 1; chain /= 2) {
        sources = sources < 0 ? sources : pick_lanes(sources, sources);
      }
      const Words others = sources < -8 ? pick_lanes(older, sources)
                                        : pick_lanes(values - (kRecentOffsets - 1), sources);
      older = previous;
      previous = (sources & -8) == -8 ? pick_lanes(previous, sources) : others;
      store(offsets + i, previous);
    }
  }
};

}  // namespace

const MatchKernels kAvx2Matches = kMatchKernels<Avx2>;

}  // namespace huff::kernels
