#include "kernels/generic/numbers/numbers.hpp"

#include "kernels/x86/avx2/lanes.hpp"

namespace huff::kernels {
namespace {

// A byte shuffle does not cross the halves of a vector.
using Half = VectorOf<Byte, 16>;

Half pick(Half bytes, Half indexes) {
  return (Half)_mm_shuffle_epi8((__m128i)bytes, (__m128i)indexes);
}

// The kernels for repeats take eight numbers, and so a byte of the bitmap, at a time. A number of
// 8 bytes is two lanes.
template <typename T>
struct RepeatKernels {
  static std::size_t drop(const Byte* in, std::size_t count, Repeats repeats, Byte* bitmap,
                          Byte* kept) {
    const auto value = (Words)(Numbers{} + static_cast<T>(repeats.value));
    Words before = value;
    std::size_t size = 0;
    for (std::size_t first = 0; first < count; first += 8) {
      const unsigned valid = count - first < 8 ? (1U << (count - first)) - 1 : 0xFF;
      unsigned bits = 0;
      for (std::size_t i = 0; i < 8; i += kCount) {
        const auto step = load<Words>(in + (first + i) * sizeof(T));
        const Words expected = repeats.are_runs ? moved_on(before, step) : value;
        const unsigned is_kept = ~to_bits((Numbers)step == (Numbers)expected) & valid >> i & kAll;
        store(kept + size * sizeof(T), pick_lanes(step, widened(kKept.rows[is_kept])));
        size += __builtin_popcount(is_kept);
        bits |= is_kept << i;
        before = step;
      }
      *bitmap++ = static_cast<Byte>(bits);
    }
    return size;
  }

  static void restore(const Byte* bitmap, std::size_t count, Repeats repeats, const Byte* kept,
                      Byte* out) {
    auto value = (Words)(Numbers{} + static_cast<T>(repeats.value));
    const auto& sources = repeats.are_runs ? kSources<true> : kSources<false>;
    for (std::size_t i = 0; i < count; i += kCount) {
      const unsigned is_kept = bitmap[i / 8] >> i % 8 & kAll;
      const Words lanes = widened(sources.rows[is_kept]);
      store(out + i * sizeof(T),
            lanes == kFromValue ? value : pick_lanes(load<Words>(kept), lanes));
      kept += __builtin_popcount(is_kept) * sizeof(T);
      if (repeats.are_runs) {
        value = (Words)(Numbers{} + load<T>(out + (i + kCount - 1) * sizeof(T)));
      }
    }
  }

 private:
  using Numbers = VectorOf<T, 32>;
  static constexpr unsigned kLanesEach = sizeof(T) / 4;
  static constexpr unsigned kCount = 8 / kLanesEach;
  static constexpr unsigned kAll = (1U << kCount) - 1;
  static constexpr unsigned kFromValue = 8;

  // By a vector's bits of the bitmap: the lanes that it keeps, and those that restore it.
  static constexpr ByteTable<kAll + 1, 8> kKept{[](unsigned bits, unsigned lane) {
    return place_of_one(bits, lane / kLanesEach) * kLanesEach + lane % kLanesEach;
  }};
  template <bool kAreRuns>
  static constexpr ByteTable<kAll + 1, 8> kSources{[](unsigned bits, unsigned lane) {
    const unsigned own = 1U << lane / kLanesEach;
    const unsigned so_far = bits & (2 * own - 1);
    const bool is_listed = (kAreRuns ? so_far : bits & own) != 0;
    return is_listed ? (__builtin_popcount(so_far) - 1) * kLanesEach + lane % kLanesEach
                     : kFromValue;
  }};

  // In each place the number one earlier.
  static Words moved_on(Words before, Words step) {
    constexpr unsigned kFirst = 8 - kLanesEach;
    return __builtin_shufflevector(before, step, kFirst, kFirst + 1, kFirst + 2, kFirst + 3,
                                   kFirst + 4, kFirst + 5, kFirst + 6, kFirst + 7);
  }

  static unsigned to_bits(auto holds) {
    return sizeof(T) == 4 ? _mm256_movemask_ps((__m256)holds) : _mm256_movemask_pd((__m256d)holds);
  }
};

}  // namespace

constinit const NumberKernels kAvx2Numbers = [] {
  NumberKernels kernels = number_kernels<32, ByShuffles<Half, pick>>();
  kernels.columns[2].drop_repeats = RepeatKernels<std::uint32_t>::drop;
  kernels.columns[2].restore_repeats = RepeatKernels<std::uint32_t>::restore;
  kernels.columns[3].drop_repeats = RepeatKernels<std::uint64_t>::drop;
  kernels.columns[3].restore_repeats = RepeatKernels<std::uint64_t>::restore;
  return kernels;
}();

}  // namespace huff::kernels
