#pragma once

#include "formats/native/framing.hpp"

namespace huff::native {

// Writes exactly header.content_bytes bytes, or throws Damage or UnknownFeature. `in` starts with
// the whole payload, and may go on. Checking the CRC is left to the caller.
void decode_block(const BlockHeader& header, Bytes in, Byte* out);

}  // namespace huff::native
