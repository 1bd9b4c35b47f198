#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>

#include <huff/stream.hpp>

namespace huff::cli {

// Keeps the last lines of what it gets, for input that cannot be read from its end.
class Tail final : public Sink {
 public:
  explicit Tail(std::uint64_t lines) : lines_(lines) {}

  std::byte* reserve(std::size_t size_bytes) override {
    // Each trim reads all that is kept, so the next one waits until there is twice as much.
    if (used_bytes_ > 2 * kept_bytes_ + kMaxReserveBytes) {
      const std::span<const std::byte> kept = bytes();
      std::memmove(text_.data(), kept.data(), kept.size());
      used_bytes_ = kept_bytes_ = kept.size();
    }
    text_.resize(std::max(text_.size(), used_bytes_ + size_bytes));
    return std::as_writable_bytes(std::span(text_)).data() + used_bytes_;
  }

  void commit(std::size_t size_bytes) override { used_bytes_ += size_bytes; }

  // The last line need not end in a line feed.
  [[nodiscard]] std::span<const std::byte> bytes() const {
    const std::string_view text(text_.data(), used_bytes_);
    std::size_t start = text.size();
    for (std::uint64_t i = 0; i < lines_ && start > 0; ++i) {
      start = text.substr(0, start - 1).rfind('\n') + 1;
    }
    return std::as_bytes(std::span(text.substr(start)));
  }

 private:
  const std::uint64_t lines_;
  std::string text_;
  std::size_t used_bytes_ = 0;
  std::size_t kept_bytes_ = 0;  // By the last trim.
};

}  // namespace huff::cli
