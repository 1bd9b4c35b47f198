// The kernels in NEON, which every ARM64 CPU has.
#include "kernels/kernels.hpp"

#include "kernels/arm/neon/simd.hpp"
#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/planes.hpp"
#include "kernels/generic/entropy/shuffles.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::kernels {
namespace {

// The whole table fits half of the registers.
void translate(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  Bytes16 slices[16];
  std::memcpy(slices, table, sizeof slices);
  std::size_t i = 0;
  for (; i + 16 <= count; i += 16) {
    vst1q_u8(out + i, Neon::look_up<16>(slices, vld1q_u8(in + i)));
  }
  translate_one_by_one(in + i, count - i, table, out + i);
}

std::size_t count_ones(const Byte* bitmap, std::size_t count) {
  uint32x4_t sums = vdupq_n_u32(0);
  for (; count >= 128; count -= 128, bitmap += 16) {
    sums = vpadalq_u16(sums, vpaddlq_u8(vcntq_u8(vld1q_u8(bitmap))));
  }
  return vaddvq_u32(sums) + count_ones_by_words(bitmap, count);
}

}  // namespace

const Kernels kNeon = {
    .count_lanes = count_lanes,
    .add_counts = add_counts<16>,
    .predict_cost = predict_cost<16>,
    .list_values = list_values_one_by_one,
    .sort_by_length = sort_by_counting,
    .translate = translate,
    .partition = Shuffles<Neon>::partition,
    .pack = Shuffles<Neon>::pack,
    .count_ones = count_ones,
    .merge = Shuffles<Neon>::merge,
    .merge_leaf = Shuffles<Neon>::merge_leaf,
    .unpack = Shuffles<Neon>::unpack,
    .split_planes = split_planes<16>,
    .join_planes = join_planes<16>,
    .lengths = &kNeonLengths,
    .matches = &kNeonMatches,
    .numbers = &kNeonNumbers,
};

}  // namespace huff::kernels
