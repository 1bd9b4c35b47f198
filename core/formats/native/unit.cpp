#include "formats/native/unit.hpp"

#include "models/segment_decoder.hpp"
#include "models/table.hpp"

namespace huff::native {

std::string Unit::place() const {
  constexpr const char* kNames[] = {"stream header", "end marker",     "block",  "stream",
                                    "segment",       "skippable unit", "summary"};
  return "the " + std::string(kNames[static_cast<std::size_t>(kind)]) + " at offset " +
         std::to_string(offset_bytes);
}

std::uint32_t Unit::decode_unchecked(Workspace& workspace, Bytes in, Byte* out) const {
  return locating_faults([&] {
    const std::span<Byte> content(out, body.content_bytes);
    if (kind == Kind::version1_block) {
      decode_block(workspace, body, in, content, 0);
      return crc32c(crc_before, content);
    }
    const std::uint32_t digest =
        kind == Kind::skippable
            ? crc32c(0, in.first(body.payload_bytes))
            : decode_segment(workspace, BlockReader(body, in), content, history);
    return crc32c(digest, {seal.data(), seal_bytes});
  });
}

void Unit::decode(Workspace& workspace, Bytes in, Byte* out) const {
  if (decode_unchecked(workspace, in, out) != check) {
    const std::string moved = kind == Kind::version1_block ? "block" : "segment";
    throw Error(
        ErrorCode::corrupt,
        place() + " is damaged: its CRC-32C checksum does not match, so a byte was changed" +
            (kind == Kind::short_stream ? ""
                                        : " or a " + moved + " was dropped, repeated or moved"));
  }
}

}  // namespace huff::native
