#pragma once

#include <cstddef>

#include "entropy/payload_reader.hpp"

namespace huff::native {

// Returns where the plane's `count` bytes are: in the payload if it is stored, else in `out`, of
// which exactly `count` bytes are written. Throws Damage, or UnknownFeature.
const Byte* decode_plane(BlockType type, PayloadReader& payload, std::size_t count, Byte* out);

}  // namespace huff::native
