#include "kernels/generic/numbers/numbers.hpp"

#include "kernels/x86/avx512/lanes.hpp"

namespace huff::kernels {
namespace {

using Bytes = VectorOf<Byte, 64>;

Bytes pick(Bytes bytes, Bytes indexes) {
  return (Bytes)_mm512_permutexvar_epi8((__m512i)indexes, (__m512i)bytes);
}

template <typename T>
std::size_t drop_repeats(const Byte* in, std::size_t count, Repeats repeats, Byte* bitmap,
                         Byte* kept) {
  using L = Lanes<T>;
  using V = typename L::V;
  const V value = V{} + static_cast<T>(repeats.value);
  V before = value;
  std::size_t size = 0;
  for (std::size_t i = 0; i < count; i += L::kCount) {
    const auto step = load<V>(in + i * sizeof(T));
    const V expected = repeats.are_runs ? L::template advance<1>(step, before) : value;
    const unsigned mask = L::below(V{}, step ^ expected) & first_lanes<T>(count - i);
    store<std::uint32_t>(bitmap + i / 8, mask);
    store(kept + size * sizeof(T), L::compress(mask, step));
    size += _mm_popcnt_u32(mask);
    before = step;
  }
  return size;
}

template <typename T>
void restore_repeats(const Byte* bitmap, std::size_t count, Repeats repeats, const Byte* kept,
                     Byte* out) {
  if (repeats.are_runs) {
    return Columns<T, 64>::restore_repeats(bitmap, count, repeats, kept, out);
  }
  using L = Lanes<T>;
  using V = typename L::V;
  for (std::size_t i = 0; i < count; i += L::kCount) {
    const unsigned mask = load<std::uint32_t>(bitmap + i / 8) & first_lanes<T>(L::kCount);
    store(out + i * sizeof(T), L::expand(mask, load<V>(kept), V{} + static_cast<T>(repeats.value)));
    kept += sizeof(T) * _mm_popcnt_u32(mask);
  }
}

}  // namespace

constinit const NumberKernels kAvx512Numbers = [] {
  NumberKernels kernels = number_kernels<64, ByShuffles<Bytes, pick>>();
  const auto use = []<typename T>(T /*lane*/, ColumnKernels& column) {
    column.drop_repeats = drop_repeats<T>;
    column.restore_repeats = restore_repeats<T>;
  };
  use(std::uint16_t{}, kernels.columns[1]);
  use(std::uint32_t{}, kernels.columns[2]);
  use(std::uint64_t{}, kernels.columns[3]);
  return kernels;
}();

}  // namespace huff::kernels
