// Reading can go on in three ways:
// - At the next header, if only a payload was hit. Streams without summaries allow no more.
// - At a summary's segment, or after the summary if that segment's header was hit.
// - At a magic.
//
// Content that does not compress is stored as it is, and may itself be native data whose magics and
// summaries verify. To take those would give wrong bytes. So any stream but the one being read is
// held against all that is left of a segment around it:
// - A summary overrules what lies between the start of its stream and itself. So the search for
//   summaries runs ahead of that for magics, by the size of the largest segment.
// - Without that summary, the segment shows by its header, or by where the inner stream starts.
//   But its payload may have been cut, and other streams appended. Those
//   differ from inner ones in that they go on beyond the payload, or to a proper end of the input.
#include "formats/native/resumer.hpp"

#include <algorithm>

namespace huff::native {
namespace {

// From a segment's start to the end of its summary.
constexpr std::uint64_t kReachBytes = kUnitHeaderBytes + kMaxLargeSegmentBytes + Summary::kBytes;
constexpr std::uint64_t kStepBytes = 1 << 20;
// Of a segment and its first block, at most.
constexpr std::size_t kBothHeadersBytes = kUnitHeaderBytes + kLargeBlockHeaderBytes;

// When more units than this fail in a row, their headers are false, and must not hide true ones.
constexpr unsigned kMaxCredibleFailures = 4;

// What may go into units that fail, counted in bytes of payload: a start, and more for each byte
// that the search has passed. That keeps the time linear.
constexpr std::uint64_t kFreeEffortBytes = 8 * kMaxLargeSegmentBytes;
constexpr std::uint64_t kEffortPerByte = 64;
constexpr std::uint64_t kEffortPerTryBytes = 4096;

// The size of the segment at the front of `start` if it has a single block, or else 0. Its header
// stands out even among random bytes, because the block's header repeats both sizes.
std::size_t evident_segment_bytes(Bytes start) {
  if (start.size() < kBothHeadersBytes) {
    return 0;
  }
  const Block whole = version2::sizes_of(start.data());
  const std::size_t header_bytes = block_header_bytes(whole.content_bytes);
  const Block block = read_block_header(&start[kUnitHeaderBytes], header_bytes);
  const bool fits = whole.content_bytes == block.content_bytes &&
                    whole.payload_bytes == header_bytes + block.payload_bytes;
  return fits ? kUnitHeaderBytes + whole.payload_bytes : 0;
}

std::uint64_t minus_or_zero(std::uint64_t from, std::uint64_t amount) {
  return from - std::min(from, amount);
}

}  // namespace

void Resumer::begin(const UnitReader& reader) {
  before_ = reader;
  const std::uint64_t damage_bytes = reader.next_offset_bytes();
  stream_bytes_ = reader.stream_offset_bytes();
  has_found_any_ = false;
  failures_ = 0;
  enclosed_bytes_ = 0;
  header_search_bytes_ = damage_bytes;
  // By chance, the magic of an appended stream may have completed the unit that was cut.
  magic_search_bytes_ = std::max(
      {magic_search_bytes_, window_.kept_bytes(), minus_or_zero(damage_bytes, kMagic.size() - 1)});
}

std::optional<UnitReader> Resumer::propose(const std::optional<UnitReader>& failed) {
  if (failed) {
    const Unit& unit = failed->unit();
    spend_effort(unit);
    const bool is_first = ++failures_ == 1;
    if (failures_ <= kMaxCredibleFailures) {
      enclose_payload(unit);
    }
    // A summary that verifies knows better than the headers before it.
    if (failed->version() != 0 && (is_first || has_effort_left()) &&
        unit.offset_bytes < magic_search_bytes_ + kReachBytes &&
        !Summary::read(window_.read(failed->next_offset_bytes(), Summary::kBytes))) {
      return failed;
    }
  }
  for (;;) {
    window_.drop_before(minus_or_zero(magic_search_bytes_, kReachBytes));
    const std::uint64_t step_end_bytes =
        std::max(magic_search_bytes_ + kStepBytes, no_magic_before_bytes_);
    const auto magic =
        window_.find(kMagic, std::max(magic_search_bytes_, no_magic_before_bytes_), step_end_bytes);
    no_magic_before_bytes_ = magic.value_or(step_end_bytes);
    if (auto reader = resume_by_summary(magic.value_or(step_end_bytes))) {
      return reader;
    }
    if (!magic && window_.end_bytes() <= step_end_bytes) {
      return std::nullopt;
    }
    magic_search_bytes_ = magic ? *magic + 1 : step_end_bytes;
    if (magic && (*magic != before_.next_offset_bytes() || before_.version() != 0)) {
      has_found_any_ = true;
      UnitReader reader = before_;
      reader.resume_at_stream(*magic);
      // No stream with content ends so soon. To say so here is far quicker than an exception.
      if (!window_.find(kMagic, *magic + 1, *magic + kUnitHeaderBytes) && is_outermost(reader)) {
        failures_ = 0;
        return reader;
      }
    }
  }
}

bool Resumer::may_try(const Unit& unit) {
  const std::uint64_t end_bytes = unit.offset_bytes + unit.header_bytes + unit.body.payload_bytes;
  return has_effort_left() || !window_.find(kMagic, unit.offset_bytes + 1, end_bytes);
}

void Resumer::spend_effort(const Unit& unit) {
  effort_bytes_ += kEffortPerTryBytes + unit.body.payload_bytes + unit.body.content_bytes / 16;
}

bool Resumer::has_effort_left() const {
  return effort_bytes_ <= kFreeEffortBytes + kEffortPerByte * magic_search_bytes_;
}

// A header with a magic in it was cut, and its sizes are false.
void Resumer::enclose_payload(const Unit& unit) {
  const std::uint64_t payload_offset_bytes = unit.offset_bytes + unit.header_bytes;
  if (unit.body.content_bytes != 0 && unit.offset_bytes >= window_.kept_bytes() &&
      unit.offset_bytes < window_.end_bytes() &&
      !window_.find(kMagic, unit.offset_bytes + 1, payload_offset_bytes)) {
    enclose(payload_offset_bytes + unit.body.payload_bytes);
  }
}

void Resumer::enclose_by_headers_before(std::uint64_t end_bytes) {
  std::uint64_t& at = header_search_bytes_;
  for (at = std::max(at, window_.kept_bytes()); at < end_bytes; ++at) {
    enclose(at + evident_segment_bytes(window_.read(at, kBothHeadersBytes)));
  }
}

// A stored stream may start right behind the headers that the damage began with. Or it began in an
// earlier segment of the stream being read, where no true stream can start.
bool Resumer::starts_like_content(std::int64_t stream_bytes) const {
  constexpr std::int64_t kLeastBytes = kUnitHeaderBytes + kBlockHeaderBytes;
  constexpr std::int64_t kMostBytes = kBothHeadersBytes;
  const std::int64_t front_bytes =
      stream_bytes - static_cast<std::int64_t>(before_.next_offset_bytes());
  if (front_bytes < 0) {
    return stream_bytes > before_.stream_offset_bytes();
  }
  if (before_.version() == 0) {
    return front_bytes >= kLeastBytes + std::int64_t{stream_header_bytes(0)} &&
           front_bytes <= kMostBytes + std::int64_t{kMaxStreamHeaderBytes};
  }
  return before_.unit().kind != Unit::Kind::segment && front_bytes >= kLeastBytes &&
         front_bytes <= kMostBytes;
}

// Whether the stream of `reader`, whose next unit is a magic or a summary, is no content of
// another. If so, it becomes the stream being read.
bool Resumer::is_outermost(const UnitReader& reader) {
  const std::uint64_t found_bytes = reader.next_offset_bytes();
  const std::int64_t stream_bytes = reader.stream_offset_bytes();
  if (stream_bytes != stream_bytes_) {
    enclose_by_headers_before(found_bytes);
    if (found_bytes >= enclosed_bytes_ && starts_like_content(stream_bytes)) {
      enclose(before_.next_offset_bytes() + kReachBytes);
    }
    if (found_bytes < enclosed_bytes_ && !leaves_enclosure(reader)) {
      return false;
    }
  }
  stream_bytes_ = stream_bytes;
  enclosed_bytes_ = 0;
  header_search_bytes_ = found_bytes;
  return true;
}

// Whether a unit verifies that ends beyond the enclosure, or the input ends properly. It follows
// the headers, and gets past damage by a later summary of the same stream. If they do not lead out,
// then neither do those of the streams that it passed, and the searches skip them.
bool Resumer::leaves_enclosure(UnitReader reader) {
  std::uint64_t passed_bytes = magic_search_bytes_;
  // No summary before this is of use, as the headers have led past it.
  std::uint64_t verified_bytes = reader.next_offset_bytes();
  for (;;) {
    const std::uint64_t at = reader.next_offset_bytes();
    if (at < enclosed_bytes_ + kReachBytes && read_header(reader)) {
      if (reader.next_offset_bytes() > enclosed_bytes_ && verifies(reader)) {
        return true;
      }
      if (reader.unit().body.payload_bytes == 0) {
        verified_bytes = reader.next_offset_bytes();
      }
      passed_bytes = at;
      continue;
    }
    if (reader.version() == 0 && at == window_.end_bytes()) {
      return true;
    }
    const auto found = std::partition_point(summaries_.begin(), summaries_.end(), [&](auto& each) {
      return each.offset_bytes < verified_bytes;
    });
    if (found == summaries_.end() || found->stream_bytes != reader.stream_offset_bytes()) {
      magic_search_bytes_ = std::max(magic_search_bytes_, passed_bytes);
      enclose_payload(reader.unit());  // The last unit may itself hold native data.
      return false;
    }
    reader = at_summary(*found);
    verified_bytes = found->offset_bytes + 1;
  }
}

// Leaves `reader` as it is if the next header is cut or cannot be true.
bool Resumer::read_header(UnitReader& reader) try {
  const Bytes start = window_.read(reader.next_offset_bytes(), UnitReader::kMaxHeaderBytes);
  if (reader.needed_bytes(start) > start.size()) {
    return false;
  }
  UnitReader next = reader;
  next.read(start);
  reader = next;
  return true;
} catch (const Error&) {
  return false;
}

// Of a unit without a payload, reading the header has checked all.
bool Resumer::verifies(UnitReader reader) try {
  const Unit& unit = reader.unit();
  if (unit.body.payload_bytes == 0) {
    return true;
  }
  const Bytes payload =
      window_.read(unit.offset_bytes + unit.header_bytes, unit.body.payload_bytes);
  if (payload.size() < unit.body.payload_bytes || !has_effort_left()) {
    return false;
  }
  spend_effort(unit);
  reader.find_dictionary(options_);
  Workspace& workspace = Workspace::of_thread();
  const Buffer content(workspace, unit.body.content_bytes);
  return unit.decode_unchecked(workspace, payload, content.data()) == unit.check;
} catch (const Error&) {
  return false;
}

// A reader whose next unit is that summary. It has passed the segment by the header that it had.
UnitReader Resumer::at_summary(const Found& found) const {
  UnitReader reader = before_;
  reader.resume_at_segment(found.segment_bytes, found.place);
  reader.read(found.place.header);
  return reader;
}

void Resumer::find_summaries_up_to(std::uint64_t end_bytes) {
  summary_search_bytes_ = std::max(summary_search_bytes_, magic_search_bytes_);
  // Nothing overrules a summary of the stream that was being read.
  while (summary_search_bytes_ < end_bytes &&
         (summaries_.empty() || summaries_.back().stream_bytes != stream_bytes_)) {
    const std::uint64_t step_end_bytes = std::min(summary_search_bytes_ + kStepBytes, end_bytes);
    const auto marker = window_.find(Summary::kMarker, summary_search_bytes_, step_end_bytes);
    summary_search_bytes_ = marker ? *marker + 1 : step_end_bytes;
    const auto summary =
        marker ? Summary::read(window_.read(*marker, Summary::kBytes)) : std::nullopt;
    if (!summary) {
      continue;
    }
    const Summary::Place& place = summary->place;
    const std::uint64_t segment_bytes =
        *marker - kUnitHeaderBytes - version2::sizes_of(place.header.data()).payload_bytes;
    const Found found{place, *marker, static_cast<std::int64_t>(segment_bytes),
                      static_cast<std::int64_t>(segment_bytes - place.offset_bytes)};
    // Where bytes were removed, a stream seems to start earlier than it did. So the summary of one
    // that seems to start before the damage overrules only what lies in its own segment.
    const bool is_displaced =
        found.stream_bytes < static_cast<std::int64_t>(before_.next_offset_bytes());
    const auto overrules = [&](const Found& earlier) {
      return earlier.stream_bytes > found.stream_bytes &&
             (!is_displaced ||
              static_cast<std::int64_t>(earlier.offset_bytes) > found.segment_bytes);
    };
    while (!summaries_.empty() &&
           (found.stream_bytes == stream_bytes_ || overrules(summaries_.back()))) {
      summaries_.pop_back();
    }
    summaries_.push_back(found);
  }
}

// Takes the first summary, if its stream starts before `before_bytes`.
std::optional<UnitReader> Resumer::resume_by_summary(std::uint64_t before_bytes) {
  for (;;) {
    while (!summaries_.empty() && summaries_.front().offset_bytes < magic_search_bytes_) {
      summaries_.pop_front();
    }
    find_summaries_up_to(before_bytes + kReachBytes);
    if (summaries_.empty() ||
        summaries_.front().stream_bytes >= static_cast<std::int64_t>(before_bytes)) {
      return std::nullopt;
    }
    const Found found = summaries_.front();
    summaries_.pop_front();
    has_found_any_ = true;
    // Bytes that were inserted into a segment displace its stream too.
    if (before_.version() == 2 && found.place.headers_crc == before_.stream().headers_crc) {
      stream_bytes_ = found.stream_bytes;
    }
    UnitReader reader = at_summary(found);
    if (!is_outermost(reader)) {
      continue;
    }
    magic_search_bytes_ = found.offset_bytes;
    const std::uint64_t first_bytes = std::max(before_.next_offset_bytes(), window_.kept_bytes());
    const auto& header = found.place.header;
    if (found.segment_bytes >= static_cast<std::int64_t>(first_bytes) &&
        std::equal(header.begin(), header.end(),
                   window_.read(found.segment_bytes, header.size()).begin())) {
      reader.resume_at_segment(found.segment_bytes, found.place);
    } else {
      reader.read(window_.read(found.offset_bytes, Summary::kBytes));
    }
    return reader;
  }
}

}  // namespace huff::native
