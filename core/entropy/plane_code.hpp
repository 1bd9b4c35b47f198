#pragma once

#include <array>
#include <cstddef>

#include "entropy/block.hpp"

namespace huff::native {

inline constexpr unsigned kMaxCodeBits = 15;

// 256 bytes, with the slack that kernels and wide copies need.
using ByteList = std::array<Byte, 256 + kernels::kSlackBytes>;

// A complete prefix code for some byte values. The others share the escape's code, and each is
// then stored as it is; so a code built from a sample can hold any input.
struct PlaneCode {
  std::size_t size = 0;
  ByteList symbols;          // Ascending.
  ByteList lengths_bits;     // Of each of `symbols`, 1 to kMaxCodeBits.
  unsigned escape_bits = 0;  // 0 for no escape.
};

// Zeroes the rest of the last byte of `size_bits` bits, and returns their size in bytes.
inline std::size_t clear_padding(Byte* bits, std::size_t size_bits) {
  bits[size_bits / 8] &= (1U << size_bits % 8) - 1;
  return (size_bits + 7) / 8;
}

}  // namespace huff::native
