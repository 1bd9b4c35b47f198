#pragma once

#include <bit>
#include <cstdint>

#include "entropy/block.hpp"
#include "huffman/bit_cursor.hpp"
#include "huffman/bit_reader.hpp"

// Codes for numbers that are too few to pay for a table.
namespace huff::native {

// An order takes this many bits, and the code of a length starts with at most so many zeros.
inline constexpr unsigned kOrderBits = 3;
inline constexpr unsigned kMaxZeros = 20;

// An Exp-Golomb code: `value` + 2^order has a leading one and n bits below it. They are written as
// n - order zeros, the one, and the n bits.
struct GolombCode {
  std::uint64_t bits;
  unsigned length_bits;
};

inline GolombCode golomb_code(std::uint32_t value, unsigned order) {
  const std::uint64_t biased = std::uint64_t{value} + (1U << order);
  const unsigned low_bits = 63 - std::countl_zero(biased);
  const unsigned zeros = low_bits - order;
  return {((biased ^ std::uint64_t{1} << low_bits) << 1 | 1) << zeros, zeros + 1 + low_bits};
}

inline void put_golomb(std::uint32_t value, unsigned order, BitCursor& writer) {
  const GolombCode code = golomb_code(value, order);
  writer.put(code.bits, code.length_bits);
}

struct GolombNumber {
  std::uint32_t value;
  unsigned length_bits;
};

// The number whose code starts `bits`. More than kMaxZeros zeros count as one more than that.
inline GolombNumber golomb_number(std::uint64_t bits, unsigned order) {
  const unsigned zeros = std::countr_zero(bits | 2U << kMaxZeros);
  const std::uint32_t top = 1U << order << zeros;
  return {static_cast<std::uint32_t>(bits >> 1 >> zeros & (top - 1)) + top - (1U << order),
          2 * zeros + 1 + order};
}

inline std::uint32_t get_golomb(BitReader& reader, unsigned order) {
  const std::uint64_t bits = reader.peek();
  if (bits % (2U << kMaxZeros) == 0) {
    throw Damage("it has a length that is too long for any block");
  }
  const GolombNumber number = golomb_number(bits, order);
  reader.skip(number.length_bits);
  return number.value;
}

// Throws Damage unless only the zeros that fill a byte are left of `size_bits`.
inline void require_padding(BitReader& reader, std::size_t size_bits) {
  const std::size_t left_bits = size_bits - reader.position_bits();
  if (left_bits >= 8) {
    throw Damage("its payload goes on after its content is complete");
  }
  if (reader.read(left_bits) != 0) {
    throw Damage("it has padding that is not zero");
  }
}

}  // namespace huff::native
