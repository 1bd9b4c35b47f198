#include "kernels/generic/numbers/lengths.hpp"

#include <immintrin.h>

namespace huff::kernels {
namespace {

using Words = VectorOf<std::uint32_t, 32>;

Words pick(Words words, Words indexes) {
  return (Words)_mm256_permutevar8x32_epi32((__m256i)words, (__m256i)indexes);
}

Words sums_so_far(Words words) {
  words += (Words)_mm256_slli_si256((__m256i)words, 4);
  words += (Words)_mm256_slli_si256((__m256i)words, 8);
  return words + (pick(words, Words{} + 3) & Words{0, 0, 0, 0, ~0U, ~0U, ~0U, ~0U});
}

// Eight numbers take at most 8 * 29 bits, so one load holds them all.
void join(const Byte* codes, std::size_t count, LengthCoding coding, const Byte* low_bits,
          std::uint32_t* numbers) {
  std::uint32_t position_bits = 0;
  for (std::size_t i = 0; i < count; i += 8) {
    const auto step = (Words)_mm256_cvtepu8_epi32(_mm_loadu_si64(codes + i));
    const Words above_floor = bits_above_floor(step, coding.leading_bits);
    const Words sizes = above_floor + coding.floor_bits(i);
    const Words ends = sums_so_far(sizes);
    const Words starts = ends - sizes + position_bits % 8;
    const auto window = load<Words>(low_bits + position_bits / 8);
    // Unlike C++'s shifts, these give 0 for a count of 32 or more.
    const auto shift_left = [](Words words, Words counts) {
      return (Words)_mm256_sllv_epi32((__m256i)words, (__m256i)counts);
    };
    const Words bits = pick(window, starts / 32) >> starts % 32 |
                       shift_left(pick(window, starts / 32 + 1), 32 - starts % 32);
    const Words tops = step - (above_floor << coding.leading_bits);
    store(numbers + i, shift_left(tops, sizes) | (bits & ~shift_left(~Words{}, sizes)));
    position_bits += ends[7];
  }
}

}  // namespace

const LengthKernels kAvx2Lengths = {
    .of_32 = {split_in_pairs<32>, count_low_bits<std::uint32_t, 32>, join},
    .of_64 = kLengthsOneByOne<std::uint64_t, 32>};

}  // namespace huff::kernels
