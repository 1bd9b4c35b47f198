#include "huffman/code_lengths.hpp"

#include <array>

#include "huffman/bit_order.hpp"
#include "huffman/code_builder.hpp"

namespace huff {

void limited_code_lengths(std::span<const std::uint32_t> counts, unsigned limit_bits,
                          std::span<std::uint8_t> lengths_bits) {
  std::array<std::uint32_t, kMaxAlphabetSize> used_counts;
  std::size_t used = 0;
  for (const std::uint32_t count : counts) {
    used_counts[used] = count;
    used += count != 0 ? 1 : 0;
  }
  std::array<std::uint8_t, kMaxAlphabetSize> used_lengths{1};
  if (used > 1) {
    for (CodeBuilder builder({used_counts.data(), used}, used_lengths); !builder.is_done();) {
      builder.take(builder.best(limit_bits));
    }
  }
  for (std::size_t symbol = 0, next = 0; symbol < counts.size(); ++symbol) {
    const std::size_t occurs = counts[symbol] != 0 ? 1 : 0;
    lengths_bits[symbol] = used_lengths[next] * occurs;
    next += occurs;
  }
}

void canonical_codes(std::span<const std::uint8_t> lengths_bits, std::span<std::uint16_t> codes) {
  constexpr std::size_t kLengths = 16;
  std::array<std::uint16_t, kLengths> codes_of_length{};
  for (const std::uint8_t length : lengths_bits) {
    if (length != 0) {
      ++codes_of_length[length];
    }
  }
  std::array<std::uint16_t, kLengths> next_code{};
  for (std::size_t length = 2; length < kLengths; ++length) {
    next_code[length] = (next_code[length - 1] + codes_of_length[length - 1]) * 2;
  }
  for (std::size_t symbol = 0; symbol < lengths_bits.size(); ++symbol) {
    const unsigned length = lengths_bits[symbol];
    codes[symbol] = length == 0 ? 0 : reversed(next_code[length]++, length);
  }
}

}  // namespace huff
