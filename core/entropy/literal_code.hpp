#pragma once

#include <array>
#include <cstdint>

#include "support/bytes.hpp"

namespace huff::native {

// A prefix code for all 256 bytes that both sides know in advance, so that a small message needs no
// table. The first bit of a code is its lowest.
struct LiteralCode {
  static constexpr unsigned kMaxBits = 11;

  // From the Huffman table at the start of `tables`, in zstd's format. If there is none, or it
  // lacks a byte, each byte takes 8 bits.
  explicit LiteralCode(Bytes tables);

  struct Entry {
    Byte length_bits;
    Byte value;
  };

  bool is_trained = false;
  std::array<Byte, 256> lengths_bits{};
  std::array<std::uint16_t, 256> codes{};
  std::array<Entry, 1U << kMaxBits> by_next_bits{};
};

}  // namespace huff::native
