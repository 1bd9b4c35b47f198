#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <huff/stream.hpp>

#include "formats/native/unit_reader.hpp"

namespace huff::native {

// What the decoders for one thread and for several share: the way from unit to unit through input
// that arrives in any pieces, and the limit on the output.
class UnitDecoder : public Decoder {
 public:
  [[nodiscard]] Format format() const final { return Format::native; }
  [[nodiscard]] std::optional<std::uint16_t> permissions() const final {
    return reader_.permissions();
  }

 protected:
  explicit UnitDecoder(const DecodeOptions& options) : max_size_bytes_(options.max_size_bytes) {}

  // While no payload is missing: takes a header, or what `in` has of it, and returns that size.
  std::size_t take_header(Bytes in);
  [[nodiscard]] const Unit& unit() const { return reader_.unit(); }

  // What has yet to arrive of the payload of unit().
  [[nodiscard]] std::size_t missing_bytes() const { return missing_bytes_; }
  // Returns the part of `in` that belongs to that payload, which then counts as arrived.
  Bytes take_payload(Bytes in) {
    const Bytes taken = in.first(std::min(in.size(), missing_bytes_));
    missing_bytes_ -= taken.size();
    return taken;
  }

  // Throws unless the input may end here.
  void check_end() const;

  // Throws `too_large`. Call it once the unit is verified: before that, its size may be damage.
  void count_output(const Unit& verified);

 private:
  UnitReader reader_;
  std::array<Byte, UnitReader::kMaxHeaderBytes> header_{};
  std::size_t header_bytes_ = 0;
  std::size_t missing_bytes_ = 0;
  const std::uint64_t max_size_bytes_;
  std::uint64_t output_bytes_ = 0;
};

}  // namespace huff::native
