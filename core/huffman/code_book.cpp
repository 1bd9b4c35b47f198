#include "huffman/code_book.hpp"

#include <algorithm>

#include <huff/error.hpp>

#include "huffman/code_lengths.hpp"

namespace huff {

CodeBook::CodeBook(const CodeTree& tree) { add_subtree(tree, tree.root(), {}); }

CodeBook::CodeBook(std::span<const std::uint8_t> lengths_bits) {
  std::array<std::uint16_t, kMaxAlphabetSize> codes;
  canonical_codes(lengths_bits, codes);
  for (std::size_t symbol = 0; symbol < std::min(lengths_bits.size(), kSymbolCount); ++symbol) {
    if (const unsigned length = lengths_bits[symbol]; length != 0) {
      add(symbol, {codes[symbol], length});
    }
  }
}

void CodeBook::add_subtree(const CodeTree& tree, CodeTree::Node node, Code code) {
  if (CodeTree::is_leaf(node)) {
    add(node, code);
    return;
  }
  if (code.length_bits == 8 * sizeof(CodeBits)) {
    throw Error(ErrorCode::too_large, "the input needs longer codes than this CPU's integers hold");
  }
  for (const unsigned bit : {0U, 1U}) {
    add_subtree(tree, tree.child(node, bit),
                {code.bits | CodeBits{bit} << code.length_bits, code.length_bits + 1});
  }
}

void CodeBook::add(std::size_t symbol, Code code) {
  bits_[symbol] = code.bits;
  lengths_bits_[symbol] = code.length_bits;
  max_length_bits_ = std::max(max_length_bits_, code.length_bits);
  if (code.length_bits > kMaxPackedBits) {
    packed_[symbol] = kMaxPackedBits + 1;
  } else if (code.length_bits != 0) {
    const auto bits = static_cast<std::uint64_t>(code.bits);
    packed_[symbol] = bits << (64 - code.length_bits) | code.length_bits;
  }
  if (symbol != kEndMarker) {
    using kernels::CodePlanes;
    planes_.low_bits[symbol] = static_cast<std::uint8_t>(code.bits);
    planes_.high_bits[symbol] = static_cast<std::uint8_t>(code.bits >> 8);
    planes_.lengths_bits[symbol] =
        code.length_bits <= CodePlanes::kMaxLengthBits ? code.length_bits : CodePlanes::kTooLong;
  }
}

}  // namespace huff
