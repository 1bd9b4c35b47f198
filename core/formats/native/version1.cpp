#include "formats/native/version1.hpp"

#include <algorithm>
#include <string>

#include "models/bytes/chunk_encoder.hpp"
#include "models/segment_encoder.hpp"

namespace huff::native::version1 {
namespace {

constexpr std::size_t kCheckAt = kBlockHeaderBytes - kCheckBytes;

static_assert(kBlockHeaderBytes <= kMaxBlockHeaderBytes);
static_assert(kSegmentSlackBytes >=
              kChunkSlackBytes + kMaxSegmentBytes / kChunkBytes * kBlockHeaderBytes);

Block read_header(const Byte* in) {
  const auto type = static_cast<BlockType>(in[0]);
  return {type, read_little_endian(in + 1, 2) + 1,
          read_little_endian(in + 3, 2) + 1 + layout_bytes(type)};
}

}  // namespace

std::size_t write_blocks(Workspace& workspace, Bytes content, Element element, Byte* out) {
  Byte* end = out;
  while (!content.empty()) {
    const Bytes chunk = content.first(std::min(content.size(), kChunkBytes));
    for (const Block& block : encode_chunk(workspace, chunk, element, kBlockHeaderBytes, end)) {
      end[0] = static_cast<Byte>(block.type);
      write_little_endian(block.content_bytes - 1, 2, end + 1);
      write_little_endian(block.payload_bytes - layout_bytes(block.type) - 1, 2, end + 3);
      end += kBlockHeaderBytes + block.payload_bytes;
    }
    content = content.subspan(chunk.size());
  }
  return end - out;
}

void seal_blocks(Bytes content, Byte* blocks, StreamState& stream) {
  while (!content.empty()) {
    const Block block = read_header(blocks);
    stream.content_crc = crc32c(stream.content_crc, content.first(block.content_bytes));
    write_little_endian(stream.content_crc, kCheckBytes, blocks + kCheckAt);
    stream.headers_crc =
        crc32c(stream.headers_crc, {blocks, kBlockHeaderBytes + layout_bytes(block.type)});
    blocks += kBlockHeaderBytes + block.payload_bytes;
    content = content.subspan(block.content_bytes);
  }
}

std::size_t needed_bytes(Byte type) {
  if (static_cast<BlockType>(type) > BlockType::typed) {
    throw UnknownFeature("block type " + std::to_string(type));
  }
  return kBlockHeaderBytes + layout_bytes(static_cast<BlockType>(type));
}

void read_block(Bytes start, StreamState& stream, Unit& unit) {
  const Block block = read_header(start.data());
  const std::size_t extra_bytes = layout_bytes(block.type);
  if (block.payload_bytes - extra_bytes > block.content_bytes) {
    throw Damage("its payload is larger than its content");
  }
  if (extra_bytes != 0) {
    // Refused here, so also where the payload is skipped or cut off.
    Layout::parse(start[kBlockHeaderBytes], block.content_bytes);
  }
  unit.header_bytes = kBlockHeaderBytes;
  unit.body = block;
  unit.crc_before = stream.content_crc;
  unit.check = stream.content_crc = read_little_endian(&start[kCheckAt], kCheckBytes);
  stream.headers_crc = crc32c(stream.headers_crc, start.first(kBlockHeaderBytes + extra_bytes));
}

}  // namespace huff::native::version1
