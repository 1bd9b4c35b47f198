#pragma once

#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/shuffle_controls.hpp"

// The Huffman stage on 16-byte vectors, for any CPU with a byte shuffle.
namespace huff::kernels {
namespace {

// `Simd` has what the compiler's vector types cannot say:
//   shuffle(bytes, indexes)            Byte i is bytes[indexes[i]], or 0 for an index above 15.
//   look_up<kSlices>(slices, indexes)  The same in a table of 1, 2, 4 or 8 vectors.
//   to_bits(lanes)                     Bit i is set where byte or word i is all ones, not zero.
//   ones(bits)                         The ones among 16 bits.
template <typename Simd>
class Shuffles {
 public:
  static std::size_t partition(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap,
                               Byte* left, Byte* right) {
    return (left != nullptr ? deal<true> : deal<false>)(ranks, count, split, bitmap, left, right);
  }

  static void pack(const Byte* ranks, std::size_t count, Byte base, unsigned field_bits,
                   Byte* fields) {
    const auto field_mask = static_cast<Byte>((1U << field_bits) - 1);
    const auto gather = load<Bytes16>(kGather.rows[field_bits]);
    for (std::size_t i = 0; i < count; i += 16, fields += 2 * field_bits) {
      const Bytes16 step = (load<Bytes16>(ranks + i) - base) & field_mask;
      const Bytes16 pairs = join_halves<std::uint16_t>(step, field_bits);
      const Bytes16 quads = join_halves<std::uint32_t>(pairs, 2 * field_bits);
      store(fields, Simd::shuffle(join_halves<std::uint64_t>(quads, 4 * field_bits), gather));
    }
  }

  static void merge(const Byte* bitmap, std::size_t count, const Byte* left, const Byte* right,
                    Byte* out) {
    const auto pick_left = [&](Bytes16 control, unsigned used) {
      const auto symbols = load<Bytes16>(left);
      left += used;
      return Simd::shuffle(symbols, ~control);
    };
    merge_with(bitmap, count, pick_left, right, out);
  }

  static void merge_leaf(const Byte* bitmap, std::size_t count, Byte left, const Byte* right,
                         Byte* out) {
    const Bytes16 leaf = Bytes16{} + left;
    const auto pick_left = [&](Bytes16 control, unsigned /*used*/) {
      return leaf & (Bytes16)((VectorOf<std::int8_t, 16>)control < 0);
    };
    merge_with(bitmap, count, pick_left, right, out);
  }

  static void unpack(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
                     Byte* out) {
    constexpr decltype(&unpack) kBySize[] = {unpack_with<1>, unpack_with<2>, unpack_with<4>,
                                             unpack_with<8>};
    kBySize[field_bits <= 4 ? 0 : field_bits - 4](fields, count, field_bits, table, out);
  }

 private:
  using Shorts = VectorOf<std::uint16_t, 16>;

  template <bool kKeepLeft>
  static std::size_t deal(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap,
                          Byte* left, Byte* right) {
    const Byte* const first_right = right;
    const auto* const seconds = reinterpret_cast<const Byte*>(&kDealSecond);
    unsigned masks = 0;
    for (std::size_t i = 0; i < count; i += 16, bitmap += 2) {
      const auto step = load<Bytes16>(ranks + i);
      masks = Simd::to_bits((Bytes16)(step >= split));
      store(bitmap, static_cast<std::uint16_t>(masks));
      const Bytes16 control = load<Bytes16>(kDealFirst.rows[masks & 255]) |
                              load<Bytes16>(seconds + 16 * (masks >> 8) + Simd::ones(masks & 255));
      const Bytes16 dealt = Simd::shuffle(step, control);
      const unsigned ones = Simd::ones(masks);
      if constexpr (kKeepLeft) {
        store(left, dealt);
        left += 16 - ones;
      }
      store(right, __builtin_shufflevector(dealt, dealt, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4,
                                           3, 2, 1, 0));
      right += ones;
    }
    return right - first_right - ones_past_end<16>(masks, count);
  }

  // In each lane of type T, moves the upper half down to follow the lower half's `used_bits`.
  template <typename T>
  static Bytes16 join_halves(Bytes16 bytes, unsigned used_bits) {
    constexpr int kHalfBits = 4 * sizeof(T);
    constexpr T kLowerHalf = (T{1} << kHalfBits) - 1;
    const auto lanes = (VectorOf<T, 16>)bytes;
    return (Bytes16)((lanes & kLowerHalf) | lanes >> kHalfBits << static_cast<T>(used_bits));
  }

  // `pick_left(control, used)` gives the left symbols in their places, and uses up `used` of them.
  template <typename PickLeft>
  static void merge_with(const Byte* bitmap, std::size_t count, PickLeft pick_left,
                         const Byte* right, Byte* out) {
    for (const Byte* end = out + count; out < end; out += kStride, bitmap += kStride / 8) {
      for (std::size_t j = 0; j < kStride / 8; j += 2) {
        const unsigned masks = load<std::uint16_t>(bitmap + j);
        const unsigned ones = Simd::ones(masks);
        const Bytes16 control = load<Bytes16>(kMergeFirst.rows[masks & 255]) +
                                load<Bytes16>(kMergeSecond.rows[masks >> 8]);
        store(out + 8 * j,
              pick_left(control, 16 - ones) | Simd::shuffle(load<Bytes16>(right), control));
        right += ones;
      }
    }
  }

  template <std::size_t kSlices>
  static void unpack_with(const Byte* fields, std::size_t count, unsigned field_bits,
                          const Byte* table, Byte* out) {
    Bytes16 slices[kSlices];
    std::memcpy(slices, table, sizeof slices);
    const auto even_bytes = load<Bytes16>(kFieldBytes<0>.rows[field_bits]);
    const auto odd_bytes = load<Bytes16>(kFieldBytes<1>.rows[field_bits]);
    const auto even_factors = load<Shorts>(kFieldFactors<0>.rows[field_bits]);
    const auto odd_factors = load<Shorts>(kFieldFactors<1>.rows[field_bits]);
    const auto field_mask = static_cast<Byte>((1U << field_bits) - 1);
    for (std::size_t i = 0; i < count; i += 16, fields += 2 * field_bits) {
      const auto step = load<Bytes16>(fields);
      const Shorts even = (Shorts)Simd::shuffle(step, even_bytes) * even_factors;
      const Shorts odd = (Shorts)Simd::shuffle(step, odd_bytes) * odd_factors;
      const Bytes16 indexes = (Bytes16)(even >> 8 | (odd & 0xFF00)) & field_mask;
      store(out + i, Simd::template look_up<kSlices>(slices, indexes));
    }
  }
};

}  // namespace
}  // namespace huff::kernels
