#include "entropy/group_tree.hpp"

#include <algorithm>
#include <bit>

namespace huff::native {

GroupTree::GroupTree(const PlaneCode& code) {
  kernels::LengthStarts starts;
  kernels::active().sort_by_length(code.symbols.data(), code.lengths_bits.data(), code.size,
                                   symbols.data(), starts);

  // Each one bit in the number of symbols of a length is a group, the largest first. So a depth has
  // at most one group of each size, and a bit for each says which.
  std::array<std::array<std::uint16_t, kEscapeBits + 1>, kMaxCodeBits + 1> first_of;
  std::array<unsigned, kMaxCodeBits + 1> sizes_at{};
  for (unsigned length = 1; length <= kMaxCodeBits; ++length) {
    for (unsigned left = starts.of[length + 1] - starts.of[length]; left != 0;) {
      const unsigned field_bits = std::countr_zero(left);
      left &= left - 1;
      sizes_at[length - field_bits] |= 1U << field_bits;
      first_of[length - field_bits][field_bits] = starts.of[length] + left;
    }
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
