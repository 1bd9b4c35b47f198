#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>

#include <huff/stream.hpp>

#include "formats/native/segment_encoder.hpp"

// Memory for a whole segment, which is more than a sink offers at once.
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

// Borrows a SegmentMemory from this thread for the length of a call. Each loan has its own,
// because a sink may call another coder.
class SegmentLoan {
 public:
  SegmentLoan();
  SegmentLoan(const SegmentLoan&) = delete;
  SegmentLoan& operator=(const SegmentLoan&) = delete;
  ~SegmentLoan();

  [[nodiscard]] Byte* data() const { return memory_; }

 private:
  Byte* memory_;
};

// A reservation of up to a SegmentMemory: the sink's own memory where it has that much, else a
// loan.
class Room {
 public:
  Room(Sink& out, std::size_t size_bytes);

  [[nodiscard]] Byte* data() const { return data_; }
  void commit(std::size_t size_bytes);

 private:
  Sink& out_;
  std::optional<SegmentLoan> loan_;
  Byte* data_;
};

}  // namespace huff::native
