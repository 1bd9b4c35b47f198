#include "huffman/bit_order.hpp"

#include <cstring>

namespace huff {

void mirror(std::span<std::byte> bytes) {
  // On whole words the three swaps vectorise well on any CPU; on single bytes they do not.
  const std::size_t words = bytes.size() / sizeof(std::uint64_t);
  for (std::size_t i = 0; i < words; ++i) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data() + i * sizeof word, sizeof word);
    word = (word & 0x5555555555555555) << 1 | (word >> 1 & 0x5555555555555555);
    word = (word & 0x3333333333333333) << 2 | (word >> 2 & 0x3333333333333333);
    word = (word & 0x0F0F0F0F0F0F0F0F) << 4 | (word >> 4 & 0x0F0F0F0F0F0F0F0F);
    std::memcpy(bytes.data() + i * sizeof word, &word, sizeof word);
  }
  for (std::byte& byte : bytes.subspan(words * sizeof(std::uint64_t))) {
    byte = std::byte{mirrored(std::to_integer<std::uint8_t>(byte))};
  }
}

}  // namespace huff
