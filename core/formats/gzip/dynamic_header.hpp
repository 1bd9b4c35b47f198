#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "formats/gzip/deflate.hpp"

namespace huff::gzip {

// The code lengths of a dynamic block, run-length coded and then Huffman coded with the "length
// code" (RFC 1951, section 3.2.7).
class DynamicHeader {
 public:
  // The end marker and some distance must have a code.
  explicit DynamicHeader(const LengthsBits& lengths);

  [[nodiscard]] std::size_t size_bits() const;
  void write(BitWriter& writer) const;

 private:
  struct Item {
    std::uint8_t symbol;
    std::uint8_t extra = 0;
    std::uint8_t extra_bits = 0;
  };
  struct Repeat;

  static constexpr std::size_t kLengthCodeSymbols = 19;

  void add_run(std::uint8_t length, std::size_t run);
  std::size_t add_repeats(Repeat repeat, std::size_t run);
  void add(Item item);

  std::size_t listed_main_;
  std::size_t listed_distances_;
  std::size_t listed_lengths_ = kLengthCodeSymbols;
  PerSymbol<Item> items_{};
  std::size_t item_count_ = 0;
  std::size_t extra_bits_ = 0;
  std::array<std::uint32_t, kLengthCodeSymbols> counts_{};
  std::array<std::uint8_t, kLengthCodeSymbols> length_code_{};
};

}  // namespace huff::gzip
