#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace huff {

inline constexpr std::size_t kMaxAlphabetSize = 288;

// Sets `lengths_bits[s]` to the length of symbol s in a complete prefix code with no code over
// `limit_bits`, or to 0 where `counts[s]` is 0. A lone symbol gets length 1.
// The counts sum to less than 2^23, `limit_bits` is at most 15, and 2^limit_bits codes suffice.
void limited_code_lengths(std::span<const std::uint32_t> counts, unsigned limit_bits,
                          std::span<std::uint8_t> lengths_bits);

// Sets `codes` to the canonical code of RFC 1951 with these lengths, each at most 15. The first bit
// of a code is its lowest, and a symbol of length 0 gets 0.
void canonical_codes(std::span<const std::uint8_t> lengths_bits, std::span<std::uint16_t> codes);

}  // namespace huff
