#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include <huff/lines.hpp>

#include "formats/native/unit.hpp"

// The skippable unit that follows a segment. It repeats all that the segment's check depends on, so
// that a reader can find its way back into a stream after damage.
namespace huff::native {

struct Summary {
  // How its header starts: the type of a skippable unit, its tag and the size of its payload.
  static constexpr std::array<Byte, 7> kMarker = {2, 'S', 'U', 'M', 44, 0, 0};
  static constexpr std::size_t kBytes = kUnitHeaderBytes + kMarker[4];

  // Where the segment stands.
  struct Place {
    std::array<Byte, kUnitHeaderBytes> header{};
    std::uint64_t content_bytes = 0;  // Of its stream, before it.
    std::uint32_t headers_crc = 0;    // Before it.
    std::uint64_t offset_bytes = 0;   // From the start of its stream's header.
    std::optional<std::uint32_t> dictionary_id;

    bool operator==(const Place&) const = default;
  };

  // What lets a reader pass over the segment without decoding it.
  struct Contents {
    LineCount lines;
    std::uint32_t payload_crc = 0;
  };

  static bool has_marker(Bytes start);
  // Unset unless `start` begins with a summary that passes its check, for which it needs no more.
  static std::optional<Summary> read(Bytes start);
  // Writes kBytes bytes.
  void write(Byte* out) const;

  Place place;
  std::optional<Contents> contents;
};

// Unset for a segment without field blocks. A search must decode that anyway, and the other models
// are so quick that counting would slow them by a tenth.
std::optional<Summary::Contents> contents_to_record(Bytes content, Bytes payload);

}  // namespace huff::native
