#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include <huff/seek.hpp>

#include "support/bytes.hpp"

namespace huff::native {

// The part of a source that is still of use, in memory. It reads each byte once and in order, so a
// reader may look ahead and come back even in a pipe.
class SourceWindow {
 public:
  SourceWindow(Source& in, std::uint64_t offset_bytes)
      : in_(in), start_bytes_(offset_bytes), kept_bytes_(offset_bytes) {}

  // Fewer only at the input's end. They last until the next call of this or of find().
  Bytes read(std::uint64_t offset_bytes, std::size_t size_bytes);
  // Where `pattern` first starts within [from_bytes, to_bytes).
  std::optional<std::uint64_t> find(Bytes pattern, std::uint64_t from_bytes,
                                    std::uint64_t to_bytes);

  // The first offset that may be read.
  [[nodiscard]] std::uint64_t kept_bytes() const { return kept_bytes_; }
  void drop_before(std::uint64_t offset_bytes) {
    kept_bytes_ = std::max(kept_bytes_, offset_bytes);
  }
  // How far it has read. That is the input's size once a read has come up short.
  [[nodiscard]] std::uint64_t end_bytes() const { return start_bytes_ + size_bytes_; }

 private:
  void read_more(std::size_t more_bytes);

  Source& in_;
  std::unique_ptr<Byte[]> buffer_;
  std::size_t capacity_bytes_ = 0;
  std::size_t size_bytes_ = 0;
  std::uint64_t start_bytes_;  // Of the buffer in the input.
  std::uint64_t kept_bytes_;
  bool has_ended_ = false;
};

}  // namespace huff::native
