#pragma once

#include "engine/workspace.hpp"
#include "entropy/payload_reader.hpp"
#include "entropy/payload_writer.hpp"

// The planes of match and records blocks: each after its type, which may also be `sparse`. A
// Huffman code spends at least a bit on each byte, and a sparse plane spends less on its commonest.
namespace huff::native {

// The predicted bits of all the byte planes of `total` numbers, from some of those.
std::uint64_t planes_bits(Bytes sample, std::size_t width_bytes, std::size_t total);
// Those of a bitmap of `total` bits, if `ones` of `sampled` are set.
std::uint64_t bitmap_bits(std::size_t ones, std::size_t sampled, std::size_t total);

// `plane` lies in a Buffer, and is not empty.
void write_plane(Bytes plane, PayloadWriter& out);
// The same for a bitmap of `count` bits, whose padding it clears.
void write_bitmap(Byte* bitmap, std::size_t count, PayloadWriter& out);

// Returns where the bytes are: in `spare`, which is a Buffer, or without slack in the payload.
const Byte* find_plane(PayloadReader& in, std::size_t count, Byte* spare);
// Puts them in `out`, which is a Buffer.
void read_plane(PayloadReader& in, std::size_t count, Byte* out);

bool is_sparse_plane(Byte type);

constexpr std::size_t bitmap_bytes(std::size_t count) { return (count + 7) / 8; }

}  // namespace huff::native
