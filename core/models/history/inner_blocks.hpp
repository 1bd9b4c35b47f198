#pragma once

#include "entropy/payload_reader.hpp"
#include "entropy/payload_writer.hpp"
#include "models/segment_decoder.hpp"
#include "models/segment_encoder.hpp"

// The end of a payload may be the blocks of another segment, which has no history.
namespace huff::native {

inline void write_inner_blocks(Bytes content, int level, Element element, PayloadWriter& out) {
  if (!content.empty()) {
    const Buffer blocks(out.workspace(), content.size() + kSegmentSlackBytes);
    out.put({blocks.data(),
             encode_segment(out.workspace(), content, level, element, blocks.data()).size_bytes});
  }
}

inline void read_inner_blocks(PayloadReader& in, std::span<Byte> content) {
  const std::size_t size_bytes = in.left_bytes();
  const Bytes payload(in.take(size_bytes), size_bytes);
  decode_segment(in.workspace(), {{BlockType::end, content.size(), size_bytes}, payload}, content);
}

}  // namespace huff::native
