#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "huffman/code_tree.hpp"

namespace huff {

// Maps the next kIndexBits bits of a stream to the bytes whose codes lie wholly within them.
class DecodeTable {
 public:
  static constexpr unsigned kIndexBits = 12;
  static constexpr unsigned kMaxSymbols = 3;

  // From the lowest bit up: 6 bits of total code length, 24 of symbols and 2 of their number.
  // It is all zero where the first code is longer than kIndexBits or is the end marker's.
  struct Entry {
    [[nodiscard]] unsigned length_bits() const { return word & 63; }
    // The first symbol is the lowest byte. Bytes past size() mean nothing.
    [[nodiscard]] std::uint32_t symbols() const { return word >> 6; }
    [[nodiscard]] unsigned size() const { return word >> 30; }
    // This entry with one more symbol.
    [[nodiscard]] Entry then(std::uint32_t symbol, unsigned code_bits) const {
      return {word + code_bits + (symbol << (6 + 8 * size())) + (1U << 30)};
    }

    std::uint32_t word;
  };

  // The tree must have at least two leaves.
  explicit DecodeTable(const CodeTree& tree);

  [[nodiscard]] Entry operator[](std::uint64_t next_bits) const {
    return entries_[next_bits % entries_.size()];
  }

 private:
  std::array<Entry, std::size_t{1} << kIndexBits> entries_;
};

}  // namespace huff
