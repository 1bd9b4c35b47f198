#pragma once

#include <arm_neon.h>

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/memory.hpp"

namespace huff::kernels {
namespace {

// What the generic kernels need beyond the compiler's vector types.
struct Neon {
  static constexpr bool kHasQuickMasks = false;

  static Bytes16 shuffle(Bytes16 bytes, Bytes16 indexes) { return vqtbl1q_u8(bytes, indexes); }

  // One instruction reads a table of up to four vectors.
  template <std::size_t kSlices>
  static Bytes16 look_up(const Bytes16* slices, Bytes16 indexes) {
    if constexpr (kSlices == 1) {
      return shuffle(slices[0], indexes);
    } else if constexpr (kSlices == 2) {
      return vqtbl2q_u8({{slices[0], slices[1]}}, indexes);
    } else if constexpr (kSlices == 4) {
      return vqtbl4q_u8({{slices[0], slices[1], slices[2], slices[3]}}, indexes);
    } else {
      constexpr std::size_t kLower = kSlices - 4;
      const Bytes16* const upper = slices + kLower;
      return vqtbx4q_u8(look_up<kLower>(slices, indexes),
                        {{upper[0], upper[1], upper[2], upper[3]}},
                        indexes - vdupq_n_u8(16 * kLower));
    }
  }

  // Each lane keeps one bit. Interleaving the halves lets one sum across lanes add up both bytes.
  static unsigned to_bits(Bytes16 lanes) {
    const uint8x16_t bits = lanes & (Bytes16)vdupq_n_u64(0x8040201008040201);
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
  }

  static unsigned to_bits(Words4 lanes) { return vaddvq_u32(lanes & Words4{1, 2, 4, 8}); }

  // Only vector registers can count bits, and two loads cost less than the way there and back.
  static unsigned ones(unsigned bits) {
    return kOnes.rows[0][bits & 255] + kOnes.rows[0][bits >> 8];
  }
};

}  // namespace
}  // namespace huff::kernels
