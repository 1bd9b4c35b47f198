#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstdint>
#include <span>

namespace huff::gzip {

// Checks and skips the header of a member, in constant memory. This is zlib's work, because
// ISA-L's reader ignores reserved flags and loses state when a header arrives in parts.
class HeaderReader {
 public:
  HeaderReader();
  HeaderReader(const HeaderReader&) = delete;
  HeaderReader& operator=(const HeaderReader&) = delete;
  ~HeaderReader();

  // Removes header bytes from the front of `in`, which is under 4 GiB and lies at `offset_bytes`
  // of the input. Returns true at the header's end, and is then ready for the next member's.
  bool read(std::span<const std::byte>& in, std::uint64_t offset_bytes);

 private:
  z_stream stream_{};
};

}  // namespace huff::gzip
