#pragma once

#include <cstddef>
#include <span>

#include <huff/stream.hpp>

#include "huffman/bit_writer.hpp"

namespace huff::gzip {

// The most that a stored block can hold.
inline constexpr std::size_t kMaxBlockBytes = 0xFFFF;

// No block grows by more than the header of a stored one.
inline constexpr std::size_t kMaxBlockGrowthBytes = 5;

// Writes `content` as one RFC 1951 block of literals: stored, with the fixed code or with its own,
// whichever is smallest, but stored if that is nearly so. The last block is padded to a whole byte.
void write_block(std::span<const std::byte> content, bool is_last, BitWriter& writer, Sink& out);

}  // namespace huff::gzip
