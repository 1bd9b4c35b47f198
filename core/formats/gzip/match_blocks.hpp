#pragma once

#include <cstddef>
#include <span>

#include "formats/gzip/deflate.hpp"
#include "support/span_sink.hpp"

namespace huff::gzip {

// Writes `buffer` from `history_bytes` on, which is not empty, as blocks with matches at a level
// above 0. They may reach back into the history. No kMaxStoredBytes of it take more than a stored
// block would.
//
// It holds this thread's scratch memory while it writes, so `out` is a sink that calls no coder.
void write_match_blocks(std::span<const std::byte> buffer, std::size_t history_bytes, int level,
                        bool is_last, BitWriter& writer, SpanSink& out);

}  // namespace huff::gzip
