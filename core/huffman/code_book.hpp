#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "huffman/code_tree.hpp"
#include "kernels/code_quads.hpp"

namespace huff {

// A Huffman code of depth d needs at least Fibonacci(d + 2) symbols of input, so no tree over
// 64-bit counts is deeper than 91, and its codes fit here.
#ifdef __SIZEOF_INT128__
__extension__ using CodeBits = unsigned __int128;
#else
// A 32-bit CPU refuses the deeper trees, which take over 40 TB of input.
using CodeBits = std::uint64_t;
#endif

struct Code {
  CodeBits bits = 0;  // The first bit is the lowest.
  unsigned length_bits = 0;
};

// The code of each symbol, for encoding. A symbol without a code has length 0.
class CodeBook {
 public:
  // The longest code that packed() holds.
  static constexpr unsigned kMaxPackedBits = 55;

  // The codes of a tree that was built from counts.
  explicit CodeBook(const CodeTree& tree);

  // The canonical code of RFC 1951 with these lengths, each at most 15. Symbols past the end
  // marker take part in the numbering, but get no entry.
  explicit CodeBook(std::span<const std::uint8_t> lengths_bits);

  [[nodiscard]] Code operator[](std::size_t symbol) const {
    return {bits_[symbol], lengths_bits_[symbol]};
  }

  // A whole code in one word: its bits at the top, and its length at the bottom. A code that is
  // too long for this has only a length, of kMaxPackedBits + 1.
  [[nodiscard]] std::uint64_t packed(std::byte symbol) const {
    return packed_[std::to_integer<std::size_t>(symbol)];
  }

  [[nodiscard]] const kernels::CodePlanes& planes() const { return planes_; }
  [[nodiscard]] unsigned max_length_bits() const { return max_length_bits_; }

 private:
  void add_subtree(const CodeTree& tree, CodeTree::Node node, Code code);
  void add(std::size_t symbol, Code code);

  std::array<CodeBits, kSymbolCount> bits_{};
  std::array<std::uint64_t, kSymbolCount> packed_{};
  std::array<std::uint8_t, kSymbolCount> lengths_bits_{};
  kernels::CodePlanes planes_{};
  unsigned max_length_bits_ = 0;
};

}  // namespace huff
