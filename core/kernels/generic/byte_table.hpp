#pragma once

#include "kernels/kernels.hpp"

namespace huff::kernels {
namespace {

// Shuffle controls and the like, filled at compile time.
template <std::size_t kRows, std::size_t kColumns>
struct alignas(64) ByteTable {
  // `cell(row, column)` gives each byte.
  template <typename Cell>
  consteval explicit ByteTable(Cell cell) {
    for (unsigned row = 0; row < kRows; ++row) {
      for (unsigned column = 0; column < kColumns; ++column) {
        rows[row][column] = static_cast<Byte>(cell(row, column));
      }
    }
  }

  Byte rows[kRows][kColumns]{};
};

inline constexpr ByteTable<1, 64> kEachPlace([](unsigned, unsigned i) { return i; });

inline constexpr ByteTable<1, 256> kOnes([](unsigned, unsigned mask) {
  return __builtin_popcount(mask);
});

// The place of the one of `mask` that has `index` ones below it, or 0 if there is none.
constexpr unsigned place_of_one(unsigned mask, unsigned index) {
  for (; index > 0; --index) {
    mask &= mask - 1;
  }
  return mask == 0 ? 0 : __builtin_ctz(mask);
}

// How many of the bits of `mask` below `position` are equal to the one at `position`.
constexpr unsigned index_in_side(unsigned mask, unsigned position) {
  const unsigned ones = __builtin_popcount(mask & ((1U << position) - 1));
  return (mask >> position & 1) != 0 ? ones : position - ones;
}

}  // namespace
}  // namespace huff::kernels
