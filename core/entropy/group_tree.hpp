#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "entropy/plane_code.hpp"

namespace huff::native {

// A complete subtree: 2^field_bits symbols of one code length, told apart by a field each.
struct Group {
  Byte depth;
  Byte field_bits;      // kEscapeBits for the escape.
  std::uint16_t first;  // Its symbols start at GroupTree::symbols[first].
};

inline constexpr unsigned kEscapeBits = 8;

// The one tree that the format derives from a code. Only lengths matter for size, so the shape is
// chosen for speed: as few and as large groups as the lengths allow.
struct GroupTree {
  explicit GroupTree(const PlaneCode& code);

  // From left to right, along which depths never fall. A walk in pre-order therefore needs no
  // nodes: it is at a group exactly when the next group has its depth.
  std::array<Group, kMaxCodeBits * 8 + 1> groups;
  std::size_t group_count = 0;
  // By code length, then by value.
  ByteList symbols;
};

}  // namespace huff::native
