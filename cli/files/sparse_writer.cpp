#include "files/sparse_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace huff::cli {
namespace {

// The unit in which most file systems allocate.
constexpr std::size_t kPageBytes = 4096;
// A shorter hole saves less than its two system calls and its extent cost.
constexpr std::size_t kMinHoleBytes = 4 * kPageBytes;

// The end of the run of pages that are all zeros, or that all are not, from `start` in `bytes`.
// Those lie at `offset_bytes` of the file, so their first and last page may be partial.
std::size_t end_of_run(std::span<const std::byte> bytes, std::uint64_t offset_bytes,
                       std::size_t start, bool of_zeros) {
  static constexpr std::array<std::byte, kPageBytes> kZeros{};
  while (start < bytes.size()) {
    const std::size_t size = std::min<std::size_t>(kPageBytes - (offset_bytes + start) % kPageBytes,
                                                   bytes.size() - start);
    if ((std::memcmp(&bytes[start], kZeros.data(), size) == 0) != of_zeros) {
      break;
    }
    start += size;
  }
  return start;
}

}  // namespace

std::optional<SparseWriter> SparseWriter::for_file(const File& file) {
  const struct stat status = file.status();
  const off_t position = lseek(file.descriptor(), 0, SEEK_CUR);
  if (!S_ISREG(status.st_mode) || position < status.st_size ||
      (fcntl(file.descriptor(), F_GETFL) & O_APPEND) != 0) {
    return std::nullopt;
  }
  return SparseWriter(file, position);
}

void SparseWriter::write(std::span<const std::byte> bytes) {
  std::size_t done = 0;
  for (std::size_t end = 0; end < bytes.size();) {
    const std::size_t start = end_of_run(bytes, offset_bytes_, end, false);
    end = end_of_run(bytes, offset_bytes_, start, true);
    // Zeros at either end may be part of a longer run.
    if (end - start >= kMinHoleBytes || start == 0 || end == bytes.size()) {
      file_->write(bytes.subspan(done, start - done));
      ends_in_hole_ = end != start;
      if (ends_in_hole_ &&
          lseek(file_->descriptor(), static_cast<off_t>(end - start), SEEK_CUR) < 0) {
        fail("write", file_->name());
      }
      done = end;
    }
  }
  offset_bytes_ += bytes.size();
}

void SparseWriter::finish() const {
  if (!ends_in_hole_) {
    return;
  }
  const off_t position = lseek(file_->descriptor(), 0, SEEK_CUR);
  if (position > file_->status().st_size && ftruncate(file_->descriptor(), position) != 0) {
    fail("write", file_->name());
  }
}

}  // namespace huff::cli
