#include "models/inner_blocks.hpp"

#include "models/table.hpp"

namespace huff::native {

void write_inner_blocks(const SegmentJob& job, PayloadWriter& out) {
  if (!job.content.empty()) {
    const Buffer blocks(job.workspace, job.content.size() + kSegmentSlackBytes);
    out.put({blocks.data(), encode_segment(job, blocks.data()).size_bytes});
  }
}

std::size_t coded_bytes(const SegmentJob& job) {
  const Buffer blocks(job.workspace, job.content.size() + kSegmentSlackBytes);
  return encode_segment(job, blocks.data()).size_bytes;
}

void read_inner_blocks(PayloadReader& in, std::span<Byte> content, Nesting nesting) {
  const std::size_t header_bytes = block_header_bytes(content.size());
  for (std::size_t start = 0; start < content.size();) {
    const Block block = read_block_header(in.take(header_bytes), header_bytes);
    if (!may_stand(block.type, nesting) || block.content_bytes > content.size() - start ||
        block.payload_bytes > block.content_bytes) {
      throw Damage("it has an inner block that may not stand there");
    }
    const Byte* const payload = in.take(block.payload_bytes);
    decode_block(in.workspace(), block, {payload, block.payload_bytes + in.left_bytes()}, content,
                 start);
    start += block.content_bytes;
  }
}

}  // namespace huff::native
