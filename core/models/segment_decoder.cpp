#include "models/segment_decoder.hpp"

#include "models/table.hpp"

namespace huff::native {

bool BlockReader::next() {
  in_ = in_.subspan(block_.payload_bytes);
  if (left_.content_bytes == 0) {
    if (left_.payload_bytes != 0) {
      throw Damage("its payload goes on after its content is complete");
    }
    return false;
  }
  if (left_.type != BlockType::none) {
    block_ = left_;
  } else if (left_.payload_bytes > header_bytes_) {
    block_ = read_block_header(in_.data(), header_bytes_);
    in_ = in_.subspan(header_bytes_);
    left_.payload_bytes -= header_bytes_;
  } else {
    throw Damage("its payload ends before its content is complete");
  }
  if (block_.content_bytes > left_.content_bytes || block_.payload_bytes > left_.payload_bytes) {
    throw Damage("it has a block that reaches past its end");
  }
  if (block_.payload_bytes > block_.content_bytes) {
    throw Damage("it has a block whose payload is larger than its content");
  }
  left_.content_bytes -= block_.content_bytes;
  left_.payload_bytes -= block_.payload_bytes;
  return true;
}

std::uint32_t decode_segment(Workspace& workspace, BlockReader blocks, std::span<Byte> content,
                             const History* history) {
  std::uint32_t digest = 0;
  for (std::size_t start_bytes = 0; blocks.next(); start_bytes += blocks.block().content_bytes) {
    decode_block(workspace, blocks.block(), blocks.payload(), content, start_bytes, history);
    digest = digest_body(digest, blocks.block(), blocks.payload().data(), &content[start_bytes]);
    digest = digest_header(digest, blocks.block(), block_header_bytes(content.size()));
  }
  return digest;
}

}  // namespace huff::native
