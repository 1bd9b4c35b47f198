#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "engine/workspace.hpp"
#include "entropy/code_table.hpp"

namespace huff::native {

// Hands out a block's payload part by part. Its one check bounds every access of the decoder, and
// it keeps the slack that kernels need readable without copying the whole payload. Each part stays
// valid to the end of the block.
class PayloadReader {
 public:
  static constexpr std::size_t kPaddingBytes = kMaxTableBytes + kernels::kSlackBytes;

  // `in` starts with the payload; the rest of it is readable, but no part of the block.
  PayloadReader(Workspace& workspace, Bytes in, std::size_t payload_bytes)
      : workspace_(workspace),
        end_copy_(workspace, kMaxPartBytes + 3 * kernels::kSlackBytes + kMaxTableBytes),
        next_(in.data()),
        left_bytes_(payload_bytes),
        spare_bytes_(in.size() - payload_bytes) {}

  // For a parser that learns its size as it goes: the rest of the payload, and zeros if that is
  // less than `size_bytes`, which is at most kPaddingBytes. So nothing else affects the result.
  const Byte* peek(std::size_t size_bytes) {
    if (size_bytes > left_bytes_) {
      pad(size_bytes - left_bytes_);
    }
    return next_;
  }

  // Takes the rest of the payload, which kernels::kSlackBytes zeros follow.
  const Byte* take_rest() {
    pad(kernels::kSlackBytes);
    return take(left_bytes_);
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
    if (size_bytes <= left_bytes_ &&
        size_bytes + kernels::kSlackBytes > left_bytes_ + spare_bytes_) {
      pad(0);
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
  // No valid block has a larger part in its payload.
  static constexpr std::size_t kMaxPartBytes = 2 * kChunkBytes;

  // Goes on in a copy of the rest, after which it writes so many zeros.
  [[gnu::noinline]] void pad(std::size_t zero_bytes) {
    if (copy_end_ == nullptr) {
      if (left_bytes_ > kMaxPartBytes + kernels::kSlackBytes) {
        throw Damage("its payload goes on after its content is complete");
      }
      copy_end_ = std::copy_n(next_, left_bytes_, end_copy_.data());
      next_ = end_copy_.data();
      spare_bytes_ = kPaddingBytes;
    }
    std::memset(copy_end_, 0, zero_bytes);
  }

  Workspace& workspace_;
  Buffer end_copy_;
  const Byte* next_;
  std::size_t left_bytes_;
  std::size_t spare_bytes_;
  Byte* copy_end_ = nullptr;
};

}  // namespace huff::native
