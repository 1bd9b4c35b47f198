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

// The lanes for which a comparison holds, as kBitsPerLane bits each, the first lowest.
#if defined(__SSE2__) || defined(__wasm_simd128__)
using LaneBits = std::uint32_t;
inline constexpr unsigned kBitsPerLane = 1;
#else
using LaneBits = std::uint64_t;
inline constexpr unsigned kBitsPerLane = 4;
#endif
inline constexpr LaneBits kAllLanes = UINT64_MAX >> (64 - 16 * kBitsPerLane);
inline constexpr LaneBits kLowBitOfLanes = kAllLanes / ((1U << kBitsPerLane) - 1);

inline LaneBits lane_bits(TextVector holds) {
#if defined(__SSE2__)
  return _mm_movemask_epi8((__m128i)holds);
#elif defined(__wasm_simd128__)
  return wasm_i8x16_bitmask((v128_t)holds);
#elif defined(__ARM_NEON)
  return vget_lane_u64((uint64x1_t)vshrn_n_u16((uint16x8_t)holds, 4), 0);
#else
  LaneBits bits = 0;
  for (unsigned lane = 0; lane < sizeof holds; ++lane) {
    bits |= static_cast<LaneBits>(holds[lane] & 15) << kBitsPerLane * lane;
  }
  return bits;
#endif
}

// The first lane that has its bits set. The bits past all lanes count as lane 16.
inline std::size_t first_lane(LaneBits bits) {
  return static_cast<unsigned>(std::countr_zero(bits)) / kBitsPerLane;
}

// The first lane for which a comparison holds, or 16.
inline std::size_t first_lane(TextVector holds) {
  return first_lane(lane_bits(holds) | ~kAllLanes);
}

}  // namespace huff::kernels
