#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "files/file.hpp"

namespace huff::cli {

// Writes to the end of a regular file, and skips long runs of zeros so that they become holes.
class SparseWriter {
 public:
  // There is none where a skipped part would not read as zeros, or cannot be skipped.
  static std::optional<SparseWriter> for_file(const File& file);

  void write(std::span<const std::byte> bytes);
  // Extends the file over a hole at its end.
  void finish() const;

 private:
  SparseWriter(const File& file, std::uint64_t offset_bytes)
      : file_(&file), offset_bytes_(offset_bytes) {}

  const File* file_;
  std::uint64_t offset_bytes_;
  bool ends_in_hole_ = false;
};

}  // namespace huff::cli
