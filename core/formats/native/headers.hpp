#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "formats/native/framing.hpp"
#include "support/crc32c.hpp"

// The fields of the container, for its writer and its reader.
namespace huff::native {

inline constexpr std::size_t kVersionAt = 4;
inline constexpr std::size_t kFlagsAt = 5;
inline constexpr std::size_t kStreamHeaderBytes = 6;
inline constexpr std::size_t kPermissionBytes = 2;
inline constexpr std::size_t kCheckBytes = 4;
inline constexpr std::size_t kEndMarkerBytes = 1 + kCheckBytes;

inline constexpr Byte kHasPermissions = 0x01;
inline constexpr std::uint16_t kPermissionBits = 0777;

namespace version1 {

// A typed block's layout byte follows. The format counts it as header, the coders as payload.
inline constexpr std::size_t kBlockHeaderBytes = 9;
inline constexpr std::size_t kBlockCheckAt = 5;

constexpr std::size_t layout_bytes(BlockType type) { return type == BlockType::typed ? 1 : 0; }

// Leaves out the check.
inline void write_block_header(const Block& block, Byte* out) {
  out[0] = static_cast<Byte>(block.type);
  write_little_endian(block.content_bytes - 1, 2, out + 1);
  write_little_endian(block.payload_bytes - layout_bytes(block.type) - 1, 2, out + 3);
}

inline Block read_block_header(const Byte* in) {
  const auto type = static_cast<BlockType>(in[0]);
  return {type, read_little_endian(in + 1, 2) + 1,
          read_little_endian(in + 3, 2) + 1 + layout_bytes(type)};
}

}  // namespace version1

// The rest is version 2. The upper half of its flags is the stream's form: one of these two, or
// the type of a short stream's only block.
inline constexpr unsigned kFormShift = 4;
inline constexpr unsigned kLongForm = 0;
inline constexpr unsigned kShortRowForm = 15;
inline constexpr Byte kHasWideSizes = 0x02;
inline constexpr std::size_t kMaxNarrowBytes = 256;
inline constexpr std::size_t kMaxShortBytes = 65536;

// The whole header of a short stream, which ends with two sizes and a check.
constexpr std::size_t short_header_bytes(Byte flags) {
  return kStreamHeaderBytes + ((flags & kHasPermissions) != 0 ? kPermissionBytes : 0) +
         ((flags & kHasWideSizes) != 0 ? 4 : 2) + kCheckBytes;
}

// What the first byte of a unit in the long form says.
enum class UnitType : Byte { end = 0, segment = 1, skippable = 2 };

// A segment's header is its type, two sizes and a check.
inline constexpr std::size_t kSegmentSizeBytes = 3;
inline constexpr std::size_t kSegmentCheckAt = 1 + 2 * kSegmentSizeBytes;
inline constexpr std::size_t kSegmentHeaderBytes = kSegmentCheckAt + kCheckBytes;

// What a segment's check covers after its digest: its header, and its place in its stream.
using SegmentSeal = std::array<Byte, kSegmentCheckAt + sizeof(std::uint64_t) + kCheckBytes>;

inline SegmentSeal segment_seal(const Byte* header, std::uint64_t content_offset_bytes,
                                std::uint32_t headers_crc) {
  SegmentSeal seal;
  Byte* const place = std::copy_n(header, kSegmentCheckAt, seal.data());
  write_little_endian(content_offset_bytes, sizeof content_offset_bytes, place);
  write_little_endian(headers_crc, kCheckBytes, place + sizeof content_offset_bytes);
  return seal;
}

// A block's header is its type, then both sizes less one, in kBlockSizeBits each.
inline constexpr std::size_t kBlockHeaderBytes = 6;
inline constexpr unsigned kBlockSizeBits = 20;

inline void write_block_header(const Block& block, Byte* out) {
  const std::uint64_t sizes = (block.content_bytes - 1) | std::uint64_t{block.payload_bytes - 1}
                                                              << kBlockSizeBits;
  write_little_endian(static_cast<Byte>(block.type) | sizes << 8, kBlockHeaderBytes, out);
}

inline Block read_block_header(const Byte* in) {
  return {static_cast<BlockType>(in[0]), read_little_endian(in + 1, 3) % kMaxSegmentBytes + 1,
          (read_little_endian(in + 3, 3) >> (kBlockSizeBits - 16)) + 1};
}

// A segment's digest takes from each block this much of its payload, its content and its header.
// Planes have one spelling, so their content vouches for them. Later types have several.
constexpr std::size_t digested_payload_bytes(const Block& block) {
  return block.type > BlockType::typed ? block.payload_bytes : version1::layout_bytes(block.type);
}

inline std::uint32_t digest_body(std::uint32_t digest, const Block& block, const Byte* payload,
                                 const Byte* content) {
  if (const std::size_t size_bytes = digested_payload_bytes(block); size_bytes != 0) {
    digest = crc32c(digest, {payload, size_bytes});
  }
  return crc32c(digest, {content, block.content_bytes});
}

inline std::uint32_t digest_header(std::uint32_t digest, const Block& block) {
  std::array<Byte, kBlockHeaderBytes> header;
  write_block_header(block, header.data());
  return crc32c(digest, header);
}

}  // namespace huff::native
