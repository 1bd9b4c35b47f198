#include "formats/native/summary.hpp"

#include <algorithm>

#include "formats/native/version2.hpp"
#include "models/segment_decoder.hpp"

namespace huff::native {
namespace {

// Where the fields lie in the unit.
constexpr std::size_t kSegmentHeaderAt = kUnitHeaderBytes;
constexpr std::size_t kContentBytesAt = kSegmentHeaderAt + kUnitHeaderBytes;
constexpr std::size_t kHeadersCrcAt = kContentBytesAt + 8;
constexpr std::size_t kOffsetAt = kHeadersCrcAt + 4;
constexpr std::size_t kSummaryFlagsAt = kOffsetAt + 8;
constexpr std::size_t kDictionaryIdAt = kSummaryFlagsAt + 1;
constexpr std::size_t kLineFeedsAt = kDictionaryIdAt + 4;
constexpr std::size_t kPayloadCrcAt = kLineFeedsAt + 4;
static_assert(kPayloadCrcAt + 4 == Summary::kBytes);

// No stream is this long, and sums and differences of smaller places cannot overflow.
constexpr std::uint64_t kMaxPlaceBytes = std::uint64_t{1} << 62;

constexpr Byte kNamesDictionary = 0x01;
constexpr Byte kIsCounted = 0x02;
constexpr Byte kEndsLine = 0x04;
constexpr Byte kHasNul = 0x08;

// The check of any skippable unit, in the state that the segment at `place` leaves.
std::uint32_t check_of(const Byte* unit, const Summary::Place& place) {
  StreamState stream{.headers_crc = place.headers_crc, .content_bytes = place.content_bytes};
  version2::pass_unit(place.header.data(), stream);
  const std::uint32_t digest = crc32c(0, {unit + kUnitHeaderBytes, unit + Summary::kBytes});
  return crc32c(digest, version2::seal_of(unit, stream));
}

}  // namespace

bool Summary::has_marker(Bytes start) {
  return start.size() >= kMarker.size() && std::equal(kMarker.begin(), kMarker.end(), start.data());
}

std::optional<Summary> Summary::read(Bytes start) {
  if (start.size() < kBytes || !has_marker(start)) {
    return std::nullopt;
  }
  const auto number_at = [&](std::size_t at) { return read_little_endian(&start[at], 4); };
  Summary summary;
  Place& place = summary.place;
  std::copy_n(&start[kSegmentHeaderAt], kUnitHeaderBytes, place.header.data());
  place.content_bytes = load_word(&start[kContentBytesAt]);
  place.headers_crc = number_at(kHeadersCrcAt);
  place.offset_bytes = load_word(&start[kOffsetAt]);
  const Byte flags = start[kSummaryFlagsAt];
  if ((flags & kNamesDictionary) != 0) {
    place.dictionary_id = number_at(kDictionaryIdAt);
  }
  if ((flags & kIsCounted) != 0) {
    summary.contents = {{number_at(kLineFeedsAt), (flags & kEndsLine) != 0, (flags & kHasNul) != 0},
                        number_at(kPayloadCrcAt)};
  }
  const std::size_t content_bytes = version2::sizes_of(place.header.data()).content_bytes;
  const LineCount lines = summary.contents.value_or(Contents{}).lines;
  if (number_at(kMarker.size()) != check_of(start.data(), place) || content_bytes == 0 ||
      version2::fault_in_sizes(place.header.data()) != nullptr ||
      std::max(place.content_bytes, place.offset_bytes) >= kMaxPlaceBytes ||
      lines.line_feeds > content_bytes || (lines.ends_line && lines.line_feeds == 0)) {
    return std::nullopt;
  }
  return summary;
}

void Summary::write(Byte* out) const {
  const auto [lines, payload_crc] = contents.value_or(Contents{});
  std::copy(kMarker.begin(), kMarker.end(), out);
  std::copy(place.header.begin(), place.header.end(), out + kSegmentHeaderAt);
  write_little_endian(place.content_bytes, 8, out + kContentBytesAt);
  write_little_endian(place.headers_crc, 4, out + kHeadersCrcAt);
  write_little_endian(place.offset_bytes, 8, out + kOffsetAt);
  out[kSummaryFlagsAt] = (place.dictionary_id ? kNamesDictionary : 0) |
                         (contents ? kIsCounted : 0) | (lines.ends_line ? kEndsLine : 0) |
                         (lines.has_nul ? kHasNul : 0);
  write_little_endian(place.dictionary_id.value_or(0), 4, out + kDictionaryIdAt);
  write_little_endian(lines.line_feeds, 4, out + kLineFeedsAt);
  write_little_endian(payload_crc, 4, out + kPayloadCrcAt);
  write_little_endian(check_of(out, place), kCheckBytes, out + kMarker.size());
}

std::optional<Summary::Contents> contents_to_record(Bytes content, Bytes payload) {
  for (BlockReader blocks({BlockType::none, content.size(), payload.size()}, payload);
       blocks.next();) {
    if (blocks.block().type == BlockType::fields) {
      return Summary::Contents{count_lines(std::as_bytes(content)), crc32c(0, payload)};
    }
  }
  return std::nullopt;
}

}  // namespace huff::native
