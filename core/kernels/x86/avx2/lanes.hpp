#pragma once

#include <immintrin.h>

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/memory.hpp"

// Moves between the eight 32-bit lanes of a vector.
namespace huff::kernels {
namespace {

using Words = VectorOf<std::uint32_t, 32>;

// Only the low three bits of each index count.
template <typename Lanes>
Lanes pick_lanes(Lanes lanes, auto indexes) {
  return (Lanes)_mm256_permutevar8x32_epi32((__m256i)lanes, (__m256i)indexes);
}

inline Words widened(const Byte* eight_bytes) {
  return (Words)_mm256_cvtepu8_epi32(_mm_loadu_si64(eight_bytes));
}

// The places of the ones of a mask of eight bits.
inline Words ones_at(unsigned mask) {
  static constexpr ByteTable<256, 8> kOnesAt(place_of_one);
  return widened(kOnesAt.rows[mask]);
}

}  // namespace
}  // namespace huff::kernels
