#pragma once

#include <string_view>

#include "engine/workspace.hpp"
#include "entropy/block.hpp"

namespace huff::native {

class History;

// Writes the block's content to `segment` from `start_bytes` on, where it must fit, or throws
// Damage or UnknownFeature. A block may read all of `segment` before it, and spoil what follows it.
// `in` starts with the whole payload, and may go on. Checking a CRC is left to the caller.
void decode_block(Workspace& workspace, const Block& block, Bytes in, std::span<Byte> segment,
                  std::size_t start_bytes, const History* history = nullptr);

// The model that coded the block, as users see it. Throws UnknownFeature.
std::string_view model_name(Workspace& workspace, const Block& block, Bytes in);

}  // namespace huff::native
