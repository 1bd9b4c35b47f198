#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <huff/stream.hpp>

namespace huff::cli {

// Of the original. The sum of the two does not wrap.
struct Range {
  std::uint64_t offset_bytes;
  std::uint64_t size_bytes;
};

// Passes on only what lies in a range.
class Window final : public Sink {
 public:
  Window(Sink& out, Range range) : out_(out), range_(range) {}

  std::byte* reserve(std::size_t size_bytes) override {
    return reserved_ = out_.reserve(size_bytes);
  }

  void commit(std::size_t size_bytes) override {
    const std::uint64_t start = seen_bytes_;
    seen_bytes_ += size_bytes;
    const std::uint64_t from = std::clamp(range_.offset_bytes, start, seen_bytes_);
    const std::uint64_t to = std::clamp(range_.offset_bytes + range_.size_bytes, from, seen_bytes_);
    std::memmove(reserved_, reserved_ + (from - start), to - from);
    out_.commit(to - from);
  }

 private:
  Sink& out_;
  Range range_;
  std::byte* reserved_ = nullptr;
  std::uint64_t seen_bytes_ = 0;
};

}  // namespace huff::cli
