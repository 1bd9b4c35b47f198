#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace huff {

// A position in an `lsb_first` bit stream. It checks no bounds: the stream's owner keeps
// kSlackBytes readable past every position that it peeks at.
class BitReader {
 public:
  static constexpr std::size_t kSlackBytes = sizeof(std::uint64_t);
  static constexpr unsigned kPeekBits = 57;

  BitReader() = default;
  BitReader(const std::byte* stream, std::size_t position_bits)
      : stream_(stream), position_bits_(position_bits) {}

  // At least the next kPeekBits bits, the first lowest.
  [[nodiscard]] std::uint64_t peek() const {
    std::uint64_t word = 0;
    std::memcpy(&word, stream_ + position_bits_ / 8, sizeof word);
    return word >> position_bits_ % 8;
  }

  void skip(std::size_t length_bits) { position_bits_ += length_bits; }

  // Of at most 31 bits.
  std::uint32_t read(unsigned length_bits) {
    const std::uint32_t value = peek() & ((1U << length_bits) - 1);
    skip(length_bits);
    return value;
  }

  unsigned read_bit() { return read(1); }

  [[nodiscard]] std::size_t position_bits() const { return position_bits_; }

 private:
  const std::byte* stream_ = nullptr;
  std::size_t position_bits_ = 0;
};

}  // namespace huff
