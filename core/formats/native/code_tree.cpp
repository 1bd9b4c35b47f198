#include "formats/native/code_tree.hpp"

#include <algorithm>
#include <bit>

namespace huff::native {

CodeTree::CodeTree(const Code& code) {
  std::array<unsigned, kMaxCodeBits + 1> per_length{};
  for (std::size_t i = 0; i < code.size; ++i) {
    ++per_length[code.lengths_bits[i]];
  }

  // A depth has at most one group of each size.
  std::array<std::array<std::uint16_t, kEscapeBits + 1>, kMaxCodeBits + 1> first_of;
  std::array<unsigned, kMaxCodeBits + 1> sizes_at{};
  std::array<unsigned, kMaxCodeBits + 1> next_of_length;
  unsigned first = 0;
  for (unsigned length = 1; length <= kMaxCodeBits; ++length) {
    next_of_length[length] = first;
    for (unsigned left = per_length[length]; left != 0;) {
      const unsigned field_bits = std::bit_width(left) - 1;
      sizes_at[length - field_bits] |= 1U << field_bits;
      first_of[length - field_bits][field_bits] = first;
      first += 1U << field_bits;
      left -= 1U << field_bits;
    }
  }
  for (std::size_t i = 0; i < code.size; ++i) {
    symbols[next_of_length[code.lengths_bits[i]]++] = code.symbols[i];
  }

  if (code.escape_bits != 0) {
    sizes_at[code.escape_bits] |= 1U << kEscapeBits;
    first_of[code.escape_bits][kEscapeBits] = 0;
  }
  for (unsigned depth = 0; depth <= kMaxCodeBits; ++depth) {
    for (unsigned sizes = sizes_at[depth]; sizes != 0; sizes &= sizes - 1) {
      const auto field_bits = static_cast<Byte>(std::countr_zero(sizes));
      groups[group_count++] = {static_cast<Byte>(depth), field_bits, first_of[depth][field_bits]};
    }
  }
}

}  // namespace huff::native
