#pragma once

#include <array>
#include <cstddef>

#include "formats/native/code.hpp"

namespace huff::native {

constexpr std::size_t round_up_to_stride(std::size_t count) {
  return (count + kernels::kStride - 1) / kernels::kStride * kernels::kStride;
}

// Working memory for one block. A block is coded within one call, so a thread needs only one of
// these however many streams it serves.
struct Scratch {
  // A block, plus what each level of a tree (or each plane) can lose to rounding and slack.
  static constexpr std::size_t kBufferBytes =
      kMaxBlockBytes + (kMaxCodeBits + 1) * (kernels::kStride + kernels::kSlackBytes);
  using Buffer = std::array<Byte, kBufferBytes>;

  static Scratch& of_this_thread();

  // Where plane `index` of `elements` elements lies.
  Byte* plane(std::size_t index, std::size_t elements) {
    return planes.data() + index * (round_up_to_stride(elements) + kernels::kSlackBytes);
  }

  // The two sides of a tree walk, which swap roles from level to level.
  alignas(64) Buffer front;
  alignas(64) Buffer back;
  alignas(64) Buffer planes;
  // The end of a payload, where the caller's buffer has no slack after it.
  alignas(64) Buffer payload_end;
};

}  // namespace huff::native
