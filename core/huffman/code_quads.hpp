#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

// The AVX-512 path of the bit writer: it looks up 64 codes at once and joins them four by four.
namespace huff {

inline constexpr std::size_t kQuadSize = 4;
inline constexpr std::size_t kQuadStepSize = 64;

// The codes of the 256 bytes, as tables for vector registers.
struct CodePlanes {
  static constexpr unsigned kMaxLengthBits = 16;
  // Stands in for the length of a longer code. Four of these still fit a byte.
  static constexpr std::uint8_t kTooLong = 63;

  using Plane = std::array<std::uint8_t, 256>;
  Plane low_bits{};
  Plane high_bits{};
  Plane lengths_bits{};
};

// Writes a word for each kQuadSize symbols, whose number is a multiple of kQuadStepSize. Its low
// byte is the sum of their lengths. If that is at most 56, their codes follow, first bit lowest.
// Needs Cpu::avx512.
void join_quads(std::span<const std::byte> symbols, const CodePlanes& planes, std::uint64_t* quads);

}  // namespace huff
