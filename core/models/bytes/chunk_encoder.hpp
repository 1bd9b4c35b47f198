#pragma once

#include <array>
#include <cstddef>

#include <huff/options.hpp>

#include "engine/workspace.hpp"
#include "entropy/block.hpp"

namespace huff::native {

// encode_chunk needs so many bytes beyond the chunk's own size.
inline constexpr std::size_t kChunkSlackBytes = 384;

// Whether encode_chunk takes `element`: automatic, 1, 2, 4 or 8.
constexpr bool has_planes(Element element) {
  const auto width_bytes = static_cast<unsigned>(element);
  return width_bytes <= kernels::kWordBytes && (width_bytes & (width_bytes - 1)) == 0;
}

// No version of the format has a longer block header.
inline constexpr std::size_t kMaxBlockHeaderBytes = 9;

// Writes a typed block's payload, which may come out larger than the chunk, within its slack.
Block encode_typed(Workspace& workspace, Bytes chunk, const Layout& layout, Byte* payload);

// The blocks that a chunk became.
struct CodedChunk {
  static constexpr std::size_t kMaxBlocks = 4;

  [[nodiscard]] const Block* begin() const { return blocks.data(); }
  [[nodiscard]] const Block* end() const { return blocks.data() + count; }

  std::array<Block, kMaxBlocks> blocks;
  std::size_t count = 0;
};

// Codes 1 to kChunkBytes bytes as one or a few stored, run, Huffman or typed blocks, which take
// at most as much as one stored block. Leaves `header_bytes` free in front of each payload.
CodedChunk encode_chunk(Workspace& workspace, Bytes chunk, Element element,
                        std::size_t header_bytes, Byte* out);

}  // namespace huff::native
