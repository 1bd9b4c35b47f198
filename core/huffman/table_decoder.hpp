#pragma once

#include <cstddef>
#include <span>

#include "engine/workspace.hpp"
#include "huffman/bit_order.hpp"
#include "huffman/code_tree.hpp"
#include "huffman/decode_table.hpp"

namespace huff {

// Decodes a stream of codes from one tree of any depth, a chunk at a time. A code may straddle
// any number of chunks. It knows no length, so padding bits may yield symbols too: the format
// must drop those that lie past its end.
class TableDecoder {
 public:
  static constexpr std::size_t kMaxChunkBytes = 32 * 1024;

  // Where a chunk is decoded.
  struct ChunkBuffer : Buffer {
    explicit ChunkBuffer(Workspace& workspace);
  };

  struct Result {
    std::span<const std::byte> symbols;  // They lie in the ChunkBuffer.
    std::size_t used_bytes;              // The whole chunk, unless the stream has ended.
    bool ended;                          // The end marker's code ends in the last used byte.
  };

  // The tree must have at least two leaves.
  TableDecoder(const CodeTree& tree, BitOrder order);

  // Decodes the first kMaxChunkBytes of `in`, or up to the end marker. The first `skip_bits` bits
  // of `in` are not part of the stream.
  Result decode(const ChunkBuffer& buffer, std::span<const std::byte> in,
                std::size_t skip_bits = 0);

 private:
  CodeTree tree_;
  DecodeTable table_;
  BitOrder order_;
  CodeTree::Node node_;  // Where the bits after the last whole code lead.
};

}  // namespace huff
