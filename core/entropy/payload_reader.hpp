#pragma once

#include <cstddef>
#include <cstring>

#include "engine/workspace.hpp"
#include "entropy/code_table.hpp"

namespace huff::native {

// Hands out a block's payload piece by piece. Its one check bounds every access of the decoder,
// and it keeps the slack that kernels need readable without copying the whole payload.
class PayloadReader {
 public:
  // `in` starts with the payload; the rest of it is readable, but no part of the block.
  PayloadReader(Workspace& workspace, Bytes in, std::size_t payload_bytes)
      : workspace_(workspace),
        end_copy_(workspace, kMaxPieceBytes + 3 * kernels::kSlackBytes + kMaxTableBytes),
        next_(in.data()),
        left_bytes_(payload_bytes),
        spare_bytes_(in.size() - payload_bytes) {}

  // The rest of the payload, of which at least `size_bytes` bytes may be read even if it is
  // shorter. Every piece handed out stays valid to the end of the block.
  const Byte* peek(std::size_t size_bytes) {
    if (size_bytes > left_bytes_ + spare_bytes_) {
      if (left_bytes_ > kMaxPieceBytes + kernels::kSlackBytes) {
        throw Damage("its payload goes on after its content is complete");
      }
      Byte* copy = end_copy_.data();
      std::memcpy(copy, next_, left_bytes_);
      next_ = copy;
      spare_bytes_ = kMaxTableBytes + kernels::kSlackBytes;
    }
    return next_;
  }

  const Byte* take(std::size_t size_bytes) {
    if (size_bytes > left_bytes_) {
      throw Damage("its payload ends before its content is complete");
    }
    left_bytes_ -= size_bytes;
    next_ += size_bytes;
    return next_ - size_bytes;
  }

  // Takes whole bytes that hold `size_bits` bits and zero padding, with slack after them.
  const Byte* take_bits(std::size_t size_bits) {
    const std::size_t size_bytes = (size_bits + 7) / 8;
    if (size_bytes <= left_bytes_) {
      peek(size_bytes + kernels::kSlackBytes);
    }
    const Byte* bits = take(size_bytes);
    if ((bits[size_bits / 8] & ((1U << (size_bytes * 8 - size_bits)) - 1) << size_bits % 8) != 0) {
      throw Damage("it has padding that is not zero");
    }
    return bits;
  }

  [[nodiscard]] Workspace& workspace() const { return workspace_; }
  [[nodiscard]] std::size_t left_bytes() const { return left_bytes_; }
  [[nodiscard]] bool at_end() const { return left_bytes_ == 0; }

 private:
  // No valid block has a larger piece in its payload.
  static constexpr std::size_t kMaxPieceBytes = 2 * kMaxBlockBytes;

  Workspace& workspace_;
  Buffer end_copy_;  // The end of the payload, where the caller's memory has no slack after it.
  const Byte* next_;
  std::size_t left_bytes_;
  std::size_t spare_bytes_;
};

}  // namespace huff::native
