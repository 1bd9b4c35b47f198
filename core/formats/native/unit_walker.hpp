#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <huff/seek.hpp>

#include "formats/native/unit_reader.hpp"

namespace huff::native {

class BufferSource final : public Source {
 public:
  explicit BufferSource(std::span<const std::byte> bytes) : bytes_(bytes) {}

  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override {
    const auto rest = bytes_.subspan(std::min<std::uint64_t>(offset_bytes, bytes_.size()));
    const std::size_t size_bytes = std::min(rest.size(), out.size());
    std::copy_n(rest.data(), size_bytes, out.data());
    return size_bytes;
  }

 private:
  std::span<const std::byte> bytes_;
};

// Goes through the units of a source. Of a payload that it is not asked for, it reads only the last
// byte, to know that it is there.
class UnitWalker {
 public:
  explicit UnitWalker(Source& in) : in_(in) {}

  // Null at the input's valid end. Throws Error.
  const Unit* next();
  // Reads the payload of the current unit into `out`, which is large enough. Call it at most once.
  Bytes read_payload(Byte* out);
  // Lets the current unit be decoded, if its stream names a dictionary.
  void find_dictionary(const DecodeOptions& options) { reader_.find_dictionary(options); }

  [[nodiscard]] const UnitReader& reader() const { return reader_; }

 private:
  std::size_t read(Byte* out, std::size_t size_bytes);

  Source& in_;
  UnitReader reader_;
  std::uint64_t offset_bytes_ = 0;  // Where the last read ended.
  std::array<Byte, UnitReader::kMaxHeaderBytes> header_{};
};

}  // namespace huff::native
