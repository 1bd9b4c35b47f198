#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

// The 16-byte vectors that every CPU of an architecture has. They need no dispatch, so they serve
// searches of a few bytes, for which a call through the table of kernels would take too long.
namespace huff::kernels {

using TextVector = std::int8_t __attribute__((vector_size(16)));

inline TextVector load_text(const std::uint8_t* from) {
  TextVector bytes;
  std::memcpy(&bytes, from, sizeof bytes);
  return bytes;
}

// The lanes from `low` to `high`, which are ASCII.
inline TextVector in_range(TextVector bytes, char low, char high) {
  using Unsigned = std::uint8_t __attribute__((vector_size(16)));
  const auto from_bottom = (TextVector)((Unsigned)bytes + static_cast<std::uint8_t>(128 - low));
  return from_bottom < static_cast<std::int8_t>(high - low + 1 - 128);
}

// The first lane for which a comparison holds, or 16.
inline unsigned first_lane(TextVector holds) {
#if defined(__SSE2__)
  return std::countr_zero(static_cast<unsigned>(_mm_movemask_epi8((__m128i)holds)) | 0x10000U);
#elif defined(__ARM_NEON)
  const uint8x8_t nibbles = vshrn_n_u16((uint16x8_t)holds, 4);
  return std::countr_zero(vget_lane_u64((uint64x1_t)nibbles, 0)) / 4;
#elif defined(__wasm_simd128__)
  return std::countr_zero(static_cast<unsigned>(wasm_i8x16_bitmask((v128_t)holds)) | 0x10000U);
#else
  std::uint64_t halves[2];
  std::memcpy(halves, &holds, sizeof halves);
  return (halves[0] != 0 ? std::countr_zero(halves[0]) : 64 + std::countr_zero(halves[1])) / 8;
#endif
}

}  // namespace huff::kernels
