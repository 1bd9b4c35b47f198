#include "huffman/decode_table.hpp"

#include <algorithm>
#include <span>

namespace huff {
namespace {

using Entry = DecodeTable::Entry;

// The path from the root to a node, the first bit lowest.
struct Path {
  CodeTree::Node node;
  std::uint16_t bits;
};

// The codes of bytes that fit the index, by length.
class ShortCodes {
 public:
  explicit ShortCodes(const CodeTree& tree) {
    // Breadth first: the inner nodes of one level follow those of the level before.
    std::array<Path, CodeTree::kMaxInnerNodes> inner;
    std::size_t visited = 0;
    std::size_t found = 0;
    inner[found++] = {tree.root(), 0};
    for (unsigned length = 1; length <= DecodeTable::kIndexBits; ++length) {
      ends_[length] = ends_[length - 1];
      for (const std::size_t level_end = found; visited < level_end; ++visited) {
        for (const unsigned bit : {0U, 1U}) {
          const Path path = {tree.child(inner[visited].node, bit),
                             static_cast<std::uint16_t>(inner[visited].bits | bit << (length - 1))};
          if (!CodeTree::is_leaf(path.node)) {
            inner[found++] = path;
          } else if (path.node != kEndMarker) {
            codes_[ends_[length]++] = path;
          }
        }
      }
    }
  }

  [[nodiscard]] std::span<const Path> of_length(unsigned length_bits) const {
    return {codes_.data() + ends_[length_bits - 1], codes_.data() + ends_[length_bits]};
  }

 private:
  std::array<Path, kSymbolCount> codes_;
  std::array<std::size_t, DecodeTable::kIndexBits + 1> ends_{};
};

// Sets the entry of each run of codes that is `prefix`, found at `index`, and then exactly
// `rest_bits` more.
template <unsigned kPrefixSize = 0>
void add_runs(const ShortCodes& codes, Entry prefix, std::size_t index, unsigned rest_bits,
              Entry* entries) {
  for (const Path code : codes.of_length(rest_bits)) {
    entries[index | code.bits << prefix.length_bits()] = prefix.then(code.node, rest_bits);
  }
  if constexpr (kPrefixSize + 1 < DecodeTable::kMaxSymbols) {
    for (unsigned length = 1; length < rest_bits; ++length) {
      for (const Path code : codes.of_length(length)) {
        add_runs<kPrefixSize + 1>(codes, prefix.then(code.node, length),
                                  index | code.bits << prefix.length_bits(), rest_bits - length,
                                  entries);
      }
    }
  }
}

}  // namespace

DecodeTable::DecodeTable(const CodeTree& tree) {
  const ShortCodes codes(tree);
  // The table grows by one index bit at a time. That bit changes only the entries in which it
  // completes a code.
  entries_[0] = {};
  for (unsigned index_bits = 1; index_bits <= kIndexBits; ++index_bits) {
    const std::size_t half = std::size_t{1} << (index_bits - 1);
    std::copy_n(entries_.data(), half, entries_.data() + half);
    add_runs(codes, {}, 0, index_bits, entries_.data());
  }
}

}  // namespace huff
