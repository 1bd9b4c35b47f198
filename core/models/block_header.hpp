#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "entropy/block.hpp"
#include "support/crc32c.hpp"

// The header of a block in a segment, and the block's part in the segment's digest.
namespace huff::native {

// A typed block's payload starts with a byte for its layout.
constexpr std::size_t layout_bytes(BlockType type) { return type == BlockType::typed ? 1 : 0; }

// A block's header is its type, then both sizes less one. Each has 20 bits, or 24 in a segment of
// more than kMaxSegmentBytes.
inline constexpr std::size_t kBlockHeaderBytes = 6;
inline constexpr std::size_t kLargeBlockHeaderBytes = 7;

constexpr std::size_t block_header_bytes(std::size_t segment_bytes) {
  return segment_bytes > kMaxSegmentBytes ? kLargeBlockHeaderBytes : kBlockHeaderBytes;
}

inline void write_block_header(const Block& block, Byte* out,
                               std::size_t header_bytes = kBlockHeaderBytes) {
  const std::size_t size_bits = 4 * (header_bytes - 1);
  const std::uint64_t sizes = (block.content_bytes - 1) | std::uint64_t{block.payload_bytes - 1}
                                                              << size_bits;
  const std::uint64_t header = static_cast<Byte>(block.type) | sizes << 8;
  write_little_endian(header, 4, out);
  write_little_endian(header >> 8 * (header_bytes - 4), 4, out + header_bytes - 4);
}

inline Block read_block_header(const Byte* in, std::size_t header_bytes = kBlockHeaderBytes) {
  const std::size_t size_bits = 4 * (header_bytes - 1);
  return {static_cast<BlockType>(in[0]), read_little_endian(in + 1, 3) % (1U << size_bits) + 1,
          (read_little_endian(in + header_bytes - 3, 3) >> (24 - size_bits)) + 1};
}

// A segment's digest takes from each block this much of its payload, its content and its header.
// Planes have one spelling, so their content vouches for them. Later types have several.
constexpr std::size_t digested_payload_bytes(const Block& block) {
  return block.type > BlockType::typed ? block.payload_bytes : layout_bytes(block.type);
}

inline std::uint32_t digest_body(std::uint32_t digest, const Block& block, const Byte* payload,
                                 const Byte* content) {
  if (const std::size_t size_bytes = digested_payload_bytes(block); size_bytes != 0) {
    digest = crc32c(digest, {payload, size_bytes});
  }
  return crc32c(digest, {content, block.content_bytes});
}

inline std::uint32_t digest_header(std::uint32_t digest, const Block& block,
                                   std::size_t header_bytes = kBlockHeaderBytes) {
  std::array<Byte, kLargeBlockHeaderBytes> header;
  write_block_header(block, header.data(), header_bytes);
  return crc32c(digest, {header.data(), header_bytes});
}

}  // namespace huff::native
