#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "support/bytes.hpp"

// What the block coders and both versions of the container share. docs/internals/native-format.md
// specifies it; formats/native/headers.hpp has the container's own fields.
namespace huff::native {

// The encoder picks a model for this much at a time. It is also the most that a plane holds, and so
// a Huffman or typed block, and any block of version 1.
using kernels::kChunkBytes;
// The most that a segment of version 2 holds, and a large one.
inline constexpr std::size_t kMaxSegmentBytes = std::size_t{1} << 20;
inline constexpr std::size_t kMaxLargeSegmentBytes = std::size_t{1} << 24;

// `stored`, `run` and `huffman` also say how one plane is coded. Version 1 ends at `typed`.
enum class BlockType : Byte {
  none = 0,  // No block has this type.
  stored = 1,
  run = 2,
  huffman = 3,
  typed = 4,
  matches = 5,
  few_matches = 6,
  records = 7,
  fields = 8,
  short_patch = 9,
  patch = 10,
  differences = 11,
  swapped = 12
};

// A payload is never empty, and never larger than its content.
struct Block {
  BlockType type;
  std::size_t content_bytes;
  std::size_t payload_bytes;
};

// How a typed block is cut: raw bytes, whole elements, and the raw bytes left over. It is the
// first byte of the block's payload.
struct Layout {
  // Throws Damage, or UnknownFeature.
  static Layout parse(Byte byte, std::size_t block_bytes);
  [[nodiscard]] Byte to_byte() const;

  // Delta leaves the first element raw, as the start of the differences.
  [[nodiscard]] std::size_t lead_bytes() const {
    return offset_bytes + (type.transform == kernels::Transform::delta ? type.width_bytes : 0);
  }
  [[nodiscard]] std::size_t elements(std::size_t block_bytes) const {
    return (block_bytes - lead_bytes()) / type.width_bytes;
  }

  kernels::ElementType type;
  std::size_t offset_bytes;  // Below the width.
};

// Faults in the input. The container turns them into an Error that says where they are.
struct Damage : std::runtime_error {
  using runtime_error::runtime_error;
};
struct UnknownFeature : std::runtime_error {
  using runtime_error::runtime_error;
};

}  // namespace huff::native
