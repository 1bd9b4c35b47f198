#pragma once

#include <cstddef>
#include <span>

#include <huff/stream.hpp>

#include "engine/workspace.hpp"

namespace huff {

// Fills a caller's buffer. A reservation is that buffer's own memory wherever it fits. Near the
// end it is a spare buffer instead, because coders reserve more than they commit.
class SpanSink final : public Sink {
 public:
  SpanSink(Workspace& workspace, std::span<std::byte> buffer)
      : buffer_(buffer), spare_(workspace, kMaxReserveBytes) {}

  std::byte* reserve(std::size_t size_bytes) override;
  // Throws `too_large` if the bytes do not fit.
  void commit(std::size_t size_bytes) override;
  [[nodiscard]] bool offers_large(std::size_t size_bytes) const override {
    return size_bytes <= unused().size();
  }

  [[nodiscard]] std::size_t size_bytes() const { return size_bytes_; }
  [[nodiscard]] std::span<std::byte> unused() const { return buffer_.subspan(size_bytes_); }

 private:
  std::span<std::byte> buffer_;
  Scratch<std::byte> spare_;
  std::size_t size_bytes_ = 0;
  bool in_spare_ = false;
};

}  // namespace huff
