#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "models/segment_encoder.hpp"

namespace huff::native {

// Holds a segment, coded or not, with its slack and all the framing around it.
struct SegmentMemory {
  static constexpr std::size_t kFramingBytes = 64;

  alignas(64) std::array<Byte, kMaxSegmentBytes + kSegmentSlackBytes + kFramingBytes> bytes;
};

// A SegmentMemory of one's own, allocated when it is first used.
class LazySegmentMemory {
 public:
  Byte* data() {
    if (!memory_) {
      memory_ = std::make_unique_for_overwrite<SegmentMemory>();
    }
    return memory_->bytes.data();
  }

 private:
  std::unique_ptr<SegmentMemory> memory_;
};

}  // namespace huff::native
