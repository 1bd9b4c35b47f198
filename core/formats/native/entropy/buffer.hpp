#pragma once

#include <cstddef>

#include "formats/native/framing.hpp"

namespace huff::native {

// Working memory, with the slack that kernels need on both sides. It comes from a stack that each
// thread keeps, so a buffer must be a local variable.
class Buffer {
 public:
  explicit Buffer(std::size_t size_bytes);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { *top_ = data_; }

  // What a buffer of this size takes. A multiple of the largest vector.
  static constexpr std::size_t footprint(std::size_t size_bytes) {
    return (size_bytes + kernels::kStride - 1) / kernels::kStride * kernels::kStride +
           kernels::kSlackBytes;
  }

  [[nodiscard]] Byte* data() const { return data_; }

 private:
  Byte** top_;
  Byte* data_;
};

}  // namespace huff::native
