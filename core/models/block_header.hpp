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
  return block.type > BlockType::typed ? block.payload_bytes : layout_bytes(block.type);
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
