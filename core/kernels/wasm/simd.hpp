#pragma once

#include <wasm_simd128.h>

#include "kernels/generic/memory.hpp"

namespace huff::kernels {
namespace {

// What the generic kernels need beyond the compiler's vector types.
struct Wasm {
  static constexpr bool kHasQuickMasks = true;

  static Bytes16 shuffle(Bytes16 bytes, Bytes16 indexes) {
    return (Bytes16)wasm_i8x16_swizzle((v128_t)bytes, (v128_t)indexes);
  }

  template <std::size_t kSlices>
  static Bytes16 look_up(const Bytes16* slices, Bytes16 indexes) {
    Bytes16 result{};
    for (std::size_t i = 0; i < kSlices; ++i, indexes -= 16) {
      result |= shuffle(slices[i], indexes);
    }
    return result;
  }

  static unsigned to_bits(Bytes16 lanes) { return wasm_i8x16_bitmask((v128_t)lanes); }
  static unsigned to_bits(Words4 lanes) { return wasm_i32x4_bitmask((v128_t)lanes); }

  static unsigned ones(unsigned bits) { return __builtin_popcount(bits); }
};

}  // namespace
}  // namespace huff::kernels
