#pragma once

#include <span>

#include "entropy/payload_reader.hpp"
#include "entropy/payload_writer.hpp"
#include "models/segment_encoder.hpp"

// How one model calls the others: a part of its payload is the blocks of another segment, which has
// no history and no checksum. Empty content takes no bytes.
namespace huff::native {

void write_inner_blocks(const SegmentJob& job, PayloadWriter& out);
void read_inner_blocks(PayloadReader& in, std::span<Byte> content, Nesting nesting);

// What the job's content would take. A model may ask this of a sample.
std::size_t coded_bytes(const SegmentJob& job);

}  // namespace huff::native
