#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "models/block_header.hpp"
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

}  // namespace huff::native
