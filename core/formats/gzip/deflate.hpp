#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>

#include "huffman/bit_writer.hpp"

// What RFC 1951 fixes about the blocks inside a gzip member.
namespace huff::gzip {

// A match reaches back at most this far, also into earlier blocks.
inline constexpr std::size_t kWindowBytes = 32 * 1024;
inline constexpr std::size_t kMinMatchBytes = 3;
inline constexpr std::size_t kMaxMatchBytes = 258;

inline constexpr std::size_t kMaxStoredBytes = 0xFFFF;
// What a stored block adds to its content, at most.
inline constexpr std::size_t kStoredHeaderBytes = 5;

enum class BlockType : std::uint32_t { stored = 0, fixed = 1, dynamic = 2 };

inline constexpr unsigned kBlockHeaderBits = 3;

inline void put_block_header(BlockType type, bool is_last, BitWriter& writer) {
  writer.put_number(static_cast<std::uint32_t>(type) << 1 | (is_last ? 1 : 0), kBlockHeaderBits);
}

// A block has two codes. The main one is for the 256 literals, the end of the block (kEndMarker)
// and the lengths of matches. Here the distances' symbols are numbered on from there.
inline constexpr std::size_t kFirstLengthSymbol = 257;
inline constexpr std::size_t kFirstDistanceSymbol = 288;
inline constexpr std::size_t kDistanceSymbols = 30;

template <typename T>
struct PerSymbol : std::array<T, kFirstDistanceSymbol + kDistanceSymbols> {
  auto main() { return std::span(*this).first(kFirstDistanceSymbol); }
  [[nodiscard]] auto main() const { return std::span(*this).first(kFirstDistanceSymbol); }
  auto distances() { return std::span(*this).subspan(kFirstDistanceSymbol); }
  [[nodiscard]] auto distances() const { return std::span(*this).subspan(kFirstDistanceSymbol); }
};

using Counts = PerSymbol<std::uint32_t>;
using LengthsBits = PerSymbol<std::uint8_t>;

// The raw bits that follow each symbol's code (section 3.2.5).
inline constexpr LengthsBits kExtraBits = [] {
  LengthsBits bits{};
  for (std::size_t i = 4; i < 28; ++i) {
    bits[kFirstLengthSymbol + i] = i / 4 - 1;
  }
  for (std::size_t i = 2; i < kDistanceSymbols; ++i) {
    bits[kFirstDistanceSymbol + i] = i / 2 - 1;
  }
  return bits;
}();

inline std::size_t total_bits(std::span<const std::uint32_t> counts,
                              std::span<const std::uint8_t> lengths_bits) {
  return std::inner_product(counts.begin(), counts.end(), lengths_bits.begin(), std::uint32_t{0});
}

}  // namespace huff::gzip
