#pragma once

#include <span>

#include <huff/options.hpp>

#include "entropy/payload_reader.hpp"
#include "entropy/payload_writer.hpp"

// How one model calls the others: a part of its payload is the blocks of another segment, which has
// no history and no checksum. Empty content takes no bytes.
namespace huff::native {

void write_inner_blocks(Bytes content, int level, Element element, PayloadWriter& out);

// Only block types below `limit` may stand there, so that no model calls itself.
void read_inner_blocks(PayloadReader& in, std::span<Byte> content, BlockType limit);

}  // namespace huff::native
