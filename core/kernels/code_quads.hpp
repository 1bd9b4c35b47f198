#pragma once

#include <cstddef>
#include <cstdint>

// The bit writer's vector kernel, which looks up 64 codes at once and joins them four by four.
namespace huff::kernels {

inline constexpr std::size_t kQuadSize = 4;
inline constexpr std::size_t kQuadStepSize = 64;

// The codes of the 256 bytes, as tables for vector registers.
struct CodePlanes {
  static constexpr unsigned kMaxLengthBits = 16;
  // Stands in for the length of a longer code. Four of these still fit a byte.
  static constexpr std::uint8_t kTooLong = 63;

  using Plane = std::uint8_t[256];
  Plane low_bits;
  Plane high_bits;
  Plane lengths_bits;
};

// Writes a word for each kQuadSize symbols, whose `count` is a multiple of kQuadStepSize. Its low
// byte is the sum of their lengths. If that is at most 56, their codes follow, first bit lowest.
using JoinQuads = void(const std::byte* symbols, std::size_t count, const CodePlanes& planes,
                       std::uint64_t* quads);

JoinQuads join_quads_avx512;

}  // namespace huff::kernels
