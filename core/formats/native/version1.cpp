#include "formats/native/version1.hpp"

#include <string>

namespace huff::native::version1 {
namespace {

// A typed block's layout byte follows. The format counts it as header, the coders as payload.
constexpr std::size_t kBlockHeaderBytes = 9;
constexpr std::size_t kCheckAt = kBlockHeaderBytes - kCheckBytes;

}  // namespace

std::size_t needed_bytes(Byte type) {
  if (static_cast<BlockType>(type) > BlockType::typed) {
    throw UnknownFeature("block type " + std::to_string(type));
  }
  return kBlockHeaderBytes + layout_bytes(static_cast<BlockType>(type));
}

void read_block(Bytes start, StreamState& stream, Unit& unit) {
  const auto type = static_cast<BlockType>(start[0]);
  const std::size_t extra_bytes = layout_bytes(type);
  const Block block{type, read_little_endian(&start[1], 2) + 1,
                    read_little_endian(&start[3], 2) + 1 + extra_bytes};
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
