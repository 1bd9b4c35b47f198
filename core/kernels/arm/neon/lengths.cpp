#include "kernels/generic/numbers/lengths.hpp"

#include "kernels/arm/neon/simd.hpp"

namespace huff::kernels {
namespace {

// Unlike C++'s shift, it gives 0 for a count of 32 or more.
Words4 shift_left(Words4 words, Words4 counts) { return vshlq_u32(words, (int32x4_t)counts); }

Words4 running_sums(Words4 words) {
  words += __builtin_shufflevector(Words4{}, words, 3, 4, 5, 6);
  return words + __builtin_shufflevector(Words4{}, words, 2, 3, 4, 5);
}

// Four numbers take at most 4 * 29 bits, so one load holds them all.
void join(const Byte* codes, std::size_t count, LengthCoding coding, const Byte* low_bits,
          std::uint32_t* numbers) {
  constexpr std::uint32_t kEachByte = 0x01010101;
  constexpr std::uint32_t kFirstFourBytes = 0x03020100;
  std::uint32_t position_bits = 0;
  for (std::size_t i = 0; i < count; i += 4) {
    const Words4 step = vmovl_u16(vget_low_u16(vmovl_u8(vld1_u8(codes + i))));
    const Words4 above_floor = bits_above_floor(step, coding.leading_bits);
    const Words4 sizes = above_floor + coding.floor_bits(i);
    const Words4 ends = running_sums(sizes);
    const Words4 starts = ends - sizes + position_bits % 8;
    const auto window = load<Bytes16>(low_bits + position_bits / 8);
    const auto words_at = [&](Words4 places) {
      return (Words4)Neon::shuffle(window, (Bytes16)(places * kEachByte + kFirstFourBytes));
    };
    const Words4 bits =
        words_at(starts / 8) >> starts % 8 | shift_left(words_at(starts / 8 + 4), 32 - starts % 8);
    const Words4 tops = step - (above_floor << coding.leading_bits);
    store(numbers + i, shift_left(tops, sizes) | (bits & ~shift_left(~Words4{}, sizes)));
    position_bits += ends[3];
  }
}

}  // namespace

const LengthKernels kNeonLengths = {
    .of_32 = {split_in_pairs<std::uint32_t, 16>, count_low_bits<std::uint32_t, 16>, join},
    .of_64 = kLengthsOneByOne<std::uint64_t, 16>};

}  // namespace huff::kernels
