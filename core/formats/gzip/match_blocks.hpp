#pragma once

#include <cstddef>
#include <span>

#include "engine/workspace.hpp"
#include "formats/gzip/deflate.hpp"

namespace huff::gzip {

// Writes `buffer` from `history_bytes` on, which is not empty, as blocks with matches at a level
// above 0. They may reach back into the history. No kMaxStoredBytes of it take more than a stored
// block would.
void write_match_blocks(Workspace& workspace, std::span<const std::byte> buffer,
                        std::size_t history_bytes, int level, bool is_last, BitWriter& writer,
                        Sink& out);

}  // namespace huff::gzip
