#pragma once

#include <cstddef>

#include "formats/native/unit.hpp"

// Version 1, which level 0 writes. Each unit is one block of at most a chunk, and its check is the
// CRC of all the stream's content so far.
namespace huff::native::version1 {

// A typed block's layout byte follows. The format counts it as header, the coders as payload.
inline constexpr std::size_t kBlockHeaderBytes = 9;

// Writes up to kMaxSegmentBytes of `content` as blocks that lack their checks, and returns their
// size. `out` has kSegmentSlackBytes more than the content.
std::size_t write_blocks(Workspace& workspace, Bytes content, Element element, Byte* out);
// Adds the checks, once those of all earlier blocks are known.
void seal_blocks(Bytes content, Byte* blocks, StreamState& stream);

// How much read_block() needs of a block of this type. Throws UnknownFeature.
std::size_t needed_bytes(Byte type);
// Fills in `unit` from the header at `start`. Throws Damage or UnknownFeature.
void read_block(Bytes start, StreamState& stream, Unit& unit);

}  // namespace huff::native::version1
