#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace huff {

// The 256 byte values, then the symbol that ends a preorder stream or a DEFLATE block.
inline constexpr std::uint16_t kEndMarker = 256;
inline constexpr std::size_t kSymbolCount = 257;

// How often each symbol occurs in a whole stream.
using SymbolCounts = std::array<std::uint64_t, kSymbolCount>;

// Adds the bytes of `in`, of any size, to `counts`.
void add_counts(std::span<const std::byte> in, SymbolCounts& counts);

// A Huffman tree of any depth, built from the leaves up.
class CodeTree {
 public:
  // A leaf is its symbol. Inner nodes are numbered from kSymbolCount on.
  using Node = std::uint16_t;

  static constexpr std::size_t kMaxInnerNodes = kSymbolCount - 1;

  // A lone leaf, until nodes are joined.
  explicit CodeTree(Node leaf = 0) : root_(leaf) {}

  // Adds an inner node, at most kMaxInnerNodes in all. The last one added is the root.
  Node join(Node left, Node right) {
    children_[inner_nodes_] = {left, right};
    root_ = static_cast<Node>(kSymbolCount + inner_nodes_++);
    return root_;
  }

  [[nodiscard]] Node root() const { return root_; }
  [[nodiscard]] static bool is_leaf(Node node) { return node < kSymbolCount; }
  // Bit 0 leads left and bit 1 right.
  [[nodiscard]] Node child(Node inner, unsigned bit) const {
    return children_[inner - kSymbolCount][bit];
  }

 private:
  std::array<std::array<Node, 2>, kMaxInnerNodes> children_{};
  std::size_t inner_nodes_ = 0;
  Node root_;
};

// The tree that all classic formats prescribe, over the symbols that occur. Leaves are sorted by
// count, then by symbol; the two smallest nodes are joined, the smallest on the left; and the new
// node goes before every node of equal weight. With no symbol, the tree is the lone leaf 0.
CodeTree classic_tree(const SymbolCounts& counts);

}  // namespace huff
