#pragma once

#include <cstring>

#include "engine/workspace.hpp"
#include "entropy/block.hpp"

namespace huff::native {

// Collects a payload. Once that has outgrown its buffer, the rest is dropped.
class PayloadWriter {
 public:
  PayloadWriter(Workspace& workspace, std::span<Byte> buffer)
      : workspace_(&workspace), buffer_(buffer) {}

  [[nodiscard]] Workspace& workspace() const { return *workspace_; }

  // Where up to `size_bytes` bytes may be written before advance(), or null.
  Byte* reserve(std::size_t size_bytes) {
    has_overflowed_ |= size_bytes > buffer_.size() - size_bytes_;
    return has_overflowed_ ? nullptr : buffer_.data() + size_bytes_;
  }
  void advance(std::size_t size_bytes) { size_bytes_ += size_bytes; }

  void put(Bytes bytes) {
    if (Byte* const out = bytes.empty() ? nullptr : reserve(bytes.size())) {
      std::memcpy(out, bytes.data(), bytes.size());
      advance(bytes.size());
    }
  }
  void put(std::uint64_t number, std::size_t size_bytes = 1) {
    put({reinterpret_cast<const Byte*>(&number), size_bytes});
  }

  // SIZE_MAX if it did not fit.
  [[nodiscard]] std::size_t size_bytes() const { return has_overflowed_ ? SIZE_MAX : size_bytes_; }

 private:
  Workspace* workspace_;
  std::span<Byte> buffer_;
  std::size_t size_bytes_ = 0;
  bool has_overflowed_ = false;
};

}  // namespace huff::native
