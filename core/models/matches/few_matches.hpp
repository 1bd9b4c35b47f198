#pragma once

#include <cstddef>
#include <cstdint>

#include "entropy/payload_reader.hpp"
#include "models/matches/match_block.hpp"

// The lengths and offsets of a block that has too few matches to pay for code tables, as one
// stream of bits. `start_bytes` is the block's place in its segment.
namespace huff::native {

// No match takes more: two lengths and an offset.
inline constexpr std::size_t kMaxFewMatchBytes = 14;

// `values` are the offsets as name_offsets gives them. Writes up to a word past the end, which it
// returns.
Byte* write_few_matches(const MatchPlanes& planes, const std::uint32_t* values, std::size_t count,
                        std::size_t start_bytes, Byte* out);

// Fills in the lengths and the offsets' values. Throws Damage.
LengthSums read_few_matches(PayloadReader& payload, std::size_t count, std::size_t start_bytes,
                            MatchPlanes& planes);

}  // namespace huff::native
