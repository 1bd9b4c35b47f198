#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace huff {

// Which end of each byte a bit stream fills first. The writer and the decoder work only in
// `lsb_first` order, and mirror the bytes of the other on their way out or in.
enum class BitOrder { lsb_first, msb_first };

static_assert(std::endian::native == std::endian::little,
              "bit streams are loaded and stored as little-endian words");

// Reverses the bits of one byte.
constexpr std::uint8_t mirrored(std::uint8_t byte) {
  byte = static_cast<std::uint8_t>((byte & 0x55) << 1 | (byte >> 1 & 0x55));
  byte = static_cast<std::uint8_t>((byte & 0x33) << 2 | (byte >> 2 & 0x33));
  return static_cast<std::uint8_t>(byte << 4 | byte >> 4);
}

// Reverses the low `length_bits` bits of `value`, at most 16.
constexpr std::uint16_t reversed(std::uint16_t value, unsigned length_bits) {
  const unsigned all = mirrored(value & 0xFF) << 8 | mirrored(value >> 8);
  return static_cast<std::uint16_t>(all >> (16 - length_bits));
}

// Reverses the bits of each byte.
void mirror(std::span<std::byte> bytes);

}  // namespace huff
