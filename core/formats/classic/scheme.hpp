#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include <huff/options.hpp>

#include "huffman/bit_order.hpp"
#include "huffman/code_tree.hpp"

// What the classic formats share: a header, then the codes of one tree for the whole input.
namespace huff::classic {

// A number in a header, written in the format's bit order.
struct Field {
  std::uint32_t value;
  unsigned length_bits;
};

// What a format makes of the counts. After the header come the codes, then the end marker's code
// if the tree has one, then zero bits up to a byte boundary.
struct Plan {
  void add_little_endian(std::uint64_t value, std::size_t size_bytes) {
    for (std::size_t i = 0; i < size_bytes; ++i) {
      header.push_back({static_cast<std::uint8_t>(value >> 8 * i), 8});
    }
  }

  CodeTree tree;
  std::vector<Field> header = {};
};

// All that tells one classic format's encoder from another's.
struct Scheme {
  Format format;
  BitOrder order;
  Plan (*plan)(const SymbolCounts& counts, const EncodeOptions& options);
  // The most often that one byte value may occur.
  std::uint64_t max_count = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace huff::classic
