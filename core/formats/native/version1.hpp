#pragma once

#include <cstddef>

#include "formats/native/unit.hpp"

// Version 1, which is only read. Each unit is one block of at most a chunk, and its check is the
// CRC of all the stream's content so far.
namespace huff::native::version1 {

// How much read_block() needs of a block of this type. Throws UnknownFeature.
std::size_t needed_bytes(Byte type);
// Fills in `unit` from the header at `start`. Throws Damage or UnknownFeature.
void read_block(Bytes start, StreamState& stream, Unit& unit);

}  // namespace huff::native::version1
