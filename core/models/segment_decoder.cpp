#include "models/segment_decoder.hpp"

#include "models/block_header.hpp"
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
  if (left_.type != BlockType::end) {
    block_ = left_;
  } else if (left_.payload_bytes > kBlockHeaderBytes) {
    block_ = read_block_header(in_.data());
    in_ = in_.subspan(kBlockHeaderBytes);
    left_.payload_bytes -= kBlockHeaderBytes;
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

std::uint32_t decode_segment(Workspace& workspace, BlockReader row, std::span<Byte> content) {
  std::uint32_t digest = 0;
  for (std::size_t start_bytes = 0; row.next(); start_bytes += row.block().content_bytes) {
    decode_block(workspace, row.block(), row.payload(), content, start_bytes);
    digest = digest_body(digest, row.block(), row.payload().data(), &content[start_bytes]);
    digest = digest_header(digest, row.block());
  }
  return digest;
}

}  // namespace huff::native
