#pragma once

#include <cstddef>
#include <cstdint>

#include <huff/options.hpp>

#include "formats/native/framing.hpp"

namespace huff::native {

// The two checksums that run through a stream.
struct StreamCrcs {
  std::uint32_t content = 0;
  std::uint32_t headers = 0;
};

// encode_chunk needs this much room beyond the chunk's own size.
inline constexpr std::size_t kChunkSlackBytes = 384;

// Writes 1 to kMaxBlockBytes bytes as one block or a few, and returns their size: at most that of
// one stored block.
std::size_t encode_chunk(Bytes chunk, Element element, StreamCrcs& crcs, Byte* out);

}  // namespace huff::native
