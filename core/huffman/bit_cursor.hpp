#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace huff {

// The end of an `lsb_first` bit stream that is being written, small enough to stay in registers.
// It checks no bounds: the stream's owner keeps a word writable past `next`.
struct BitCursor {
  static constexpr unsigned kMaxPutBits = 56;

  // Appends at most kMaxPutBits bits, the lowest first; the others must be zero.
  void put(std::uint64_t bits, unsigned length_bits) {
    pending |= bits << pending_bits;
    pending_bits += length_bits;
    std::memcpy(next, &pending, sizeof pending);
    next += pending_bits / 8;
    pending >>= pending_bits & ~7U;
    pending_bits %= 8;
  }

  // Fills the unfinished byte, if there is one, with zero bits.
  void pad() { put(0, -pending_bits % 8); }

  std::byte* next = nullptr;
  std::uint64_t pending = 0;
  unsigned pending_bits = 0;
};

}  // namespace huff
