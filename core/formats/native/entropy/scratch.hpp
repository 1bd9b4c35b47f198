#pragma once

#include <array>
#include <cstddef>

#include "formats/native/entropy/plane_code.hpp"
#include "support/per_thread.hpp"

namespace huff::native {

constexpr std::size_t round_up_to_stride(std::size_t count) {
  return (count + kernels::kStride - 1) / kernels::kStride * kernels::kStride;
}

// Working memory for one block. A block is coded within one call, so per_thread<Scratch>() serves
// all the streams of a thread.
struct Scratch {
  // A block, plus what each level of a tree (or each plane) can lose to rounding and slack.
  static constexpr std::size_t kBufferBytes =
      kMaxBlockBytes + (kMaxCodeBits + 1) * (kernels::kStride + kernels::kSlackBytes);
  // No valid block has a larger piece in its payload.
  static constexpr std::size_t kMaxPieceBytes = 2 * kMaxBlockBytes;
  using Buffer = std::array<Byte, kBufferBytes>;

  // Where plane `index` of `elements` elements lies.
  Byte* plane(std::size_t index, std::size_t elements) {
    return planes.data() + index * (round_up_to_stride(elements) + kernels::kSlackBytes);
  }

  // The two sides of a tree walk, which swap roles from level to level.
  alignas(64) Buffer front;
  alignas(64) Buffer back;
  alignas(64) Buffer planes;
  // The end of a payload, where the caller's buffer has no slack after it.
  alignas(64) std::array<Byte, kMaxPieceBytes + 4 * kernels::kSlackBytes> payload_end;
};

}  // namespace huff::native
