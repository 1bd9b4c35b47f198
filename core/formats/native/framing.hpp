#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>

#include "kernels/kernels.hpp"

// The headers of the native format, which docs/native-format.md specifies.
namespace huff::native {

using kernels::Byte;
using Bytes = std::span<const Byte>;

inline constexpr Byte kVersion = 1;
inline constexpr Byte kHasPermissions = 0x01;
inline constexpr std::uint16_t kPermissionBits = 0777;
inline constexpr std::size_t kStreamHeaderBytes = 6;
inline constexpr std::size_t kPermissionBytes = 2;
inline constexpr std::size_t kEndMarkerBytes = 5;
inline constexpr std::size_t kMaxBlockBytes = 65536;

// `stored`, `run` and `huffman` also say how one plane of a `typed` block is coded.
enum class BlockType : Byte { end = 0, stored = 1, run = 2, huffman = 3, typed = 4 };

// How a typed block is cut: raw bytes, whole elements, and the raw bytes left over.
struct Layout {
  kernels::ElementType type;
  std::size_t offset_bytes;  // Below the width.

  // Delta leaves the first element raw, as the start of the differences.
  [[nodiscard]] std::size_t lead_bytes() const {
    return offset_bytes + (type.transform == kernels::Transform::delta ? type.width_bytes : 0);
  }
  [[nodiscard]] std::size_t elements(std::size_t block_bytes) const {
    return (block_bytes - lead_bytes()) / type.width_bytes;
  }
};

struct BlockHeader {
  BlockType type;
  std::size_t content_bytes;
  std::size_t payload_bytes;
  std::uint32_t content_crc;  // Of the stream's content up to the end of this block.
  Layout layout;              // Of a typed block.
};

constexpr std::size_t header_bytes(BlockType type) { return type == BlockType::typed ? 10 : 9; }

void write_block_header(const BlockHeader& header, Byte* out);
// `in` holds a whole header of a known type. Throws Damage, or UnknownFeature.
BlockHeader read_block_header(const Byte* in);

// Faults in the input. The stream decoder turns them into an Error that says where they are.
struct Damage : std::runtime_error {
  using runtime_error::runtime_error;
};
struct UnknownFeature : std::runtime_error {
  using runtime_error::runtime_error;
};

// Continues `crc`, which is 0 for no bytes.
std::uint32_t crc32c(std::uint32_t crc, Bytes bytes);

void write_little_endian(std::uint32_t value, std::size_t size_bytes, Byte* out);
std::uint32_t read_little_endian(const Byte* in, std::size_t size_bytes);

}  // namespace huff::native
