#include "models/inner_blocks.hpp"

#include "models/segment_encoder.hpp"
#include "models/table.hpp"

namespace huff::native {

void write_inner_blocks(Bytes content, int level, Element element, PayloadWriter& out) {
  if (!content.empty()) {
    const Buffer blocks(out.workspace(), content.size() + kSegmentSlackBytes);
    out.put({blocks.data(),
             encode_segment(out.workspace(), content, level, element, blocks.data()).size_bytes});
  }
}

void read_inner_blocks(PayloadReader& in, std::span<Byte> content, BlockType limit) {
  const std::size_t header_bytes = block_header_bytes(content.size());
  for (std::size_t start = 0; start < content.size();) {
    const Block block = read_block_header(in.take(header_bytes), header_bytes);
    if (block.type == BlockType::none || block.type >= limit ||
        block.content_bytes > content.size() - start || block.payload_bytes > block.content_bytes) {
      throw Damage("it has an inner block that may not stand there");
    }
    const Byte* const payload = in.take(block.payload_bytes);
    decode_block(in.workspace(), block, {payload, block.payload_bytes + in.left_bytes()}, content,
                 start);
    start += block.content_bytes;
  }
}

}  // namespace huff::native
