#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <huff/seek.hpp>

#include "folder.hpp"

// The native streams in a file: where the whole ones end, and their conversion to one.
namespace huff::archive {

// The first `size_bytes` of a file, in any order. It reads ahead, because a journal may hold
// millions of streams whose headers are read one by one.
class FileSource final : public Source {
 public:
  FileSource(const OpenFile& file, std::uint64_t size_bytes)
      : file_(file), size_bytes_(size_bytes) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override;

 private:
  const OpenFile& file_;
  std::uint64_t size_bytes_;
  std::vector<std::byte> ahead_;
  std::uint64_t ahead_offset_bytes_ = 0;
};

struct WholePart {
  std::uint64_t size_bytes;
  bool is_rest_damaged;  // The rest is not what a writer leaves that is at work or has died.
};

// A journal without its last stream, if that has no end.
WholePart find_whole_part(const OpenFile& journal);

// As far as the headers tell.
std::uint64_t original_bytes_in(Source& in);

struct Conversion {
  std::uint64_t original_bytes = 0;
  std::uint64_t stored_bytes = 0;
  std::uint32_t crc = 0;  // Of the original.
  bool has_loss = false;
};

// Each calls `checkpoint` between steps, which may throw to end it.
using Checkpoint = std::function<void()>;
Conversion scan(Source& in, const Checkpoint& checkpoint);
// Writes all that verifies as one stream.
Conversion convert(Source& in, int level, const OpenFile& out, const Checkpoint& checkpoint);

}  // namespace huff::archive
