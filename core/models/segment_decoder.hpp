#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/workspace.hpp"
#include "models/block_header.hpp"

namespace huff::native {

class History;

// Hands out the blocks of a segment, whose sizes it has held against the segment's.
class BlockReader {
 public:
  // `in` starts with the segment's payload, and may go on. Unless the type of `whole` is `none`,
  // that payload is a single block of this type, without its header.
  BlockReader(const Block& whole, Bytes in)
      : left_(whole), in_(in), header_bytes_(block_header_bytes(whole.content_bytes)) {}

  // Moves to the next block. Returns false after the last, and throws Damage.
  bool next();

  [[nodiscard]] const Block& block() const { return block_; }
  // Starts with the block's payload, and may go on.
  [[nodiscard]] Bytes payload() const { return in_; }

 private:
  Block left_;
  Block block_{};
  Bytes in_;
  std::size_t header_bytes_;
};

// Writes exactly the segment's content and returns its digest, or throws Damage or UnknownFeature.
std::uint32_t decode_segment(Workspace& workspace, BlockReader blocks, std::span<Byte> content,
                             const History* history = nullptr);

}  // namespace huff::native
