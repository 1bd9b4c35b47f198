#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "entropy/block.hpp"
#include "kernels/match_kernels.hpp"

// What the encoder and the decoder of match blocks share. docs/internals/native-matches.md
// specifies them.
namespace huff::native {

inline constexpr std::size_t kMaxMatchBlockBytes = kMaxSegmentBytes;
inline constexpr std::size_t kMaxBlockMatches = 32768;
inline constexpr std::size_t kMaxFewMatches = 1024;
using kernels::kOffsetCoding;
// Each stands for at least kLongLength bytes of a block.
inline constexpr std::size_t kMaxLongLengths = kMaxMatchBlockBytes / kernels::kLongLength;
// A number takes seven bits a byte.
inline constexpr std::size_t kMaxNumberBytes = 3;

// The lengths of one kind: a byte each, and what the long ones have beyond kLongLength.
struct Lengths {
  alignas(64) std::array<Byte, kMaxBlockMatches + kernels::kSlackBytes> plane;
  std::array<std::uint32_t, kMaxLongLengths + kernels::kSlackBytes> longs;
};

// A match block between its payload and its content.
struct MatchPlanes {
  // Call this first.
  void clear_recent_offsets() { std::fill_n(padded_offsets.data(), kernels::kRecentOffsets, 0); }
  std::uint32_t* offsets() { return padded_offsets.data() + kernels::kRecentOffsets; }

  alignas(64) std::array<Byte, kChunkBytes + kernels::kSlackBytes> literals;
  Lengths literal_lengths;
  Lengths match_lengths;  // Less kMinMatchBytes.
  alignas(64) std::array<Byte, kMaxBlockMatches + kernels::kSlackBytes> offset_codes;
  std::array<Byte, kMaxNumberBytes * kMaxLongLengths + kernels::kSlackBytes> long_bytes;
  // Starts with zeros, which stand for the recent offsets that a block does not have yet.
  alignas(64) std::array<std::uint32_t, kernels::kRecentOffsets + kMaxBlockMatches +
                                            kernels::kSlackBytes> padded_offsets;
};

// What a block's lengths add up to, as its planes hold them.
struct LengthSums {
  std::uint64_t literals = 0;
  std::uint64_t matches = 0;
};

}  // namespace huff::native
