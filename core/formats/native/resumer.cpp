// Reading can go on in three ways:
// - At the next header, if only a payload was hit. That is all that streams without summaries
// allow.
// - At a summary's segment, or after the summary if that segment's header was hit.
// - At a magic.
//
// Content that does not compress is stored as it is, and may itself be native data with magics and
// summaries that verify. To take those would give wrong bytes. Two rules keep them out:
// - A summary overrules all that lies between the start of its stream and itself. So the search
//   for summaries runs ahead of that for magics, by the size of the largest segment.
// - A cut leaves no such summary. So within the raw bytes of a unit that failed, a magic counts
// only
//   if streams go on from it to beyond that unit, or to a proper end of the input.
#include "formats/native/resumer.hpp"

#include <algorithm>

namespace huff::native {
namespace {

// From a segment's start to the end of its summary.
constexpr std::uint64_t kReachBytes = kUnitHeaderBytes + kMaxLargeSegmentBytes + Summary::kBytes;
constexpr std::uint64_t kStepBytes = 1 << 20;

// After so many units in a row have failed, their headers are false, and must not hide true ones.
constexpr unsigned kMaxCredibleFailures = 4;

// Effort is counted in bytes of payload.
constexpr std::uint64_t kFreeEffortBytes = 8 * kMaxLargeSegmentBytes;
constexpr std::uint64_t kEffortPerByte = 64;
constexpr std::uint64_t kEffortPerTryBytes = 4096;

std::uint64_t minus_or_zero(std::uint64_t from, std::uint64_t amount) {
  return from - std::min(from, amount);
}

}  // namespace

void Resumer::begin(const UnitReader& reader) {
  before_ = reader;
  const std::uint64_t damage_bytes = reader.next_offset_bytes();
  stream_bytes_ = static_cast<std::int64_t>(
      damage_bytes - (reader.version() == 2 ? reader.stream().size_bytes : 0));
  has_found_any_ = false;
  failures_ = 0;
  raw_bytes_.clear();
  // By chance, the magic of an appended stream may have completed the unit that was cut.
  magic_search_bytes_ = std::max(
      {magic_search_bytes_, window_.kept_bytes(), minus_or_zero(damage_bytes, kMagic.size() - 1)});
}

std::optional<UnitReader> Resumer::propose(const std::optional<UnitReader>& failed) {
  if (failed) {
    const Unit& unit = failed->unit();
    effort_bytes_ += kEffortPerTryBytes + unit.body.payload_bytes + unit.body.content_bytes / 16;
    const bool is_first = ++failures_ == 1;
    if (failures_ <= kMaxCredibleFailures) {
      note_raw_bytes(unit);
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
      // No stream with content ends so soon. To say so here is far quicker than an exception.
      const bool is_crowded =
          window_.find(kMagic, *magic + 1, *magic + kUnitHeaderBytes).has_value();
      const std::optional<std::uint64_t> raw_end = end_of_raw_bytes(*magic);
      if (!is_crowded &&
          (!raw_end || has_summary_beyond(static_cast<std::int64_t>(*magic), *raw_end) ||
           is_followed_by_streams(*magic, *raw_end))) {
        UnitReader reader = before_;
        reader.resume_at_stream(*magic);
        return reader;
      }
    }
  }
}

bool Resumer::may_try(const Unit& unit) {
  const std::uint64_t end_bytes = unit.offset_bytes + unit.header_bytes + unit.body.payload_bytes;
  return has_effort_left() || !window_.find(kMagic, unit.offset_bytes + 1, end_bytes);
}

bool Resumer::has_effort_left() const {
  return effort_bytes_ <= kFreeEffortBytes + kEffortPerByte * magic_search_bytes_;
}

// They start with the first block that is hardly smaller than its content, and no plane of codes.
void Resumer::note_raw_bytes(const Unit& unit) {
  const std::size_t header_bytes = block_header_bytes(unit.body.content_bytes);
  std::uint64_t at = unit.offset_bytes + unit.header_bytes;
  const std::uint64_t end_bytes = at + unit.body.payload_bytes;
  for (Block block = unit.body; at < end_bytes; at += block.payload_bytes) {
    if (unit.body.type == BlockType::none) {
      const Bytes header = window_.read(at, header_bytes);
      if (header.size() < header_bytes) {
        return;
      }
      block = read_block_header(header.data(), header_bytes);
      at += header_bytes;
    }
    if (2 * block.payload_bytes > block.content_bytes && block.type != BlockType::huffman) {
      raw_bytes_.emplace_back(at, end_bytes);
      return;
    }
  }
}

std::optional<std::uint64_t> Resumer::end_of_raw_bytes(std::uint64_t offset_bytes) const {
  for (const auto& [from_bytes, to_bytes] : raw_bytes_) {
    if (offset_bytes >= from_bytes && offset_bytes < to_bytes) {
      return to_bytes;
    }
  }
  return std::nullopt;
}

// If not, then neither are the streams that it passed, and the search for magics skips them.
bool Resumer::is_followed_by_streams(std::uint64_t offset_bytes, std::uint64_t end_bytes) {
  UnitReader reader;
  reader.resume_at_stream(offset_bytes);
  try {
    for (std::uint64_t last_bytes = offset_bytes; last_bytes < end_bytes;) {
      last_bytes = reader.next_offset_bytes();
      const Bytes start = window_.read(last_bytes, UnitReader::kMaxHeaderBytes);
      if (reader.needed_bytes(start) > start.size()) {
        if (reader.version() != 0 || last_bytes != window_.end_bytes()) {
          return false;
        }
        break;
      }
      reader.read(start);
      magic_search_bytes_ = std::max(magic_search_bytes_, last_bytes);
    }
  } catch (const Error&) {
    return false;
  }
  magic_search_bytes_ = offset_bytes + 1;
  raw_bytes_.clear();
  return true;
}

// The same question of a stream that is damaged too, whose headers so cannot be followed.
bool Resumer::has_summary_beyond(std::int64_t stream_bytes, std::uint64_t end_bytes) {
  const std::uint64_t last_bytes =
      minus_or_zero(window_.end_bytes(), Summary::kBytes + kEndMarkerBytes);
  const auto beyond = std::partition_point(summaries_.begin(), summaries_.end(), [&](auto& found) {
    return found.offset_bytes < static_cast<std::int64_t>(std::min(end_bytes, last_bytes));
  });
  if (beyond == summaries_.end() || beyond->stream_bytes != stream_bytes) {
    return false;
  }
  const Bytes rest = window_.read(beyond->offset_bytes, Summary::kBytes + kEndMarkerBytes);
  StreamState stream{.headers_crc = beyond->place.headers_crc};
  version2::pass_unit(beyond->place.header.data(), stream);
  version2::pass_unit(rest.data(), stream);
  const auto marker = end_marker(stream);
  return static_cast<std::uint64_t>(beyond->offset_bytes) >= end_bytes ||
         std::equal(marker.begin(), marker.end(), rest.begin() + Summary::kBytes, rest.end());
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
    const Found found{place, static_cast<std::int64_t>(*marker),
                      static_cast<std::int64_t>(segment_bytes),
                      static_cast<std::int64_t>(segment_bytes - place.offset_bytes)};
    // Where bytes were removed, a stream seems to start earlier than it did. So the summary of a
    // stream that is not the one being read overrules only what lies in its own segment.
    while (!summaries_.empty() && (found.stream_bytes == stream_bytes_ ||
                                   (summaries_.back().stream_bytes > found.stream_bytes &&
                                    summaries_.back().offset_bytes > found.segment_bytes))) {
      summaries_.pop_back();
    }
    summaries_.push_back(found);
  }
}

// Takes the first summary, if its stream starts before `before_bytes`.
std::optional<UnitReader> Resumer::resume_by_summary(std::uint64_t before_bytes) {
  for (;;) {
    while (!summaries_.empty() &&
           summaries_.front().offset_bytes < static_cast<std::int64_t>(magic_search_bytes_)) {
      summaries_.pop_front();
    }
    find_summaries_up_to(before_bytes + kReachBytes);
    if (summaries_.empty() ||
        summaries_.front().stream_bytes >= static_cast<std::int64_t>(before_bytes)) {
      return std::nullopt;
    }
    const Found found = summaries_.front();
    const std::optional<std::uint64_t> raw_end = end_of_raw_bytes(found.offset_bytes);
    const bool may_be_inner = found.stream_bytes != stream_bytes_ && raw_end &&
                              !has_summary_beyond(found.stream_bytes, *raw_end);
    summaries_.pop_front();
    has_found_any_ = true;
    if (may_be_inner) {
      continue;
    }
    // A segment whose header was hit is passed over with the header that it had.
    const auto& header = found.place.header;
    const auto is_there = [&] {
      const Bytes there = window_.read(found.segment_bytes, header.size());
      return std::equal(header.begin(), header.end(), there.begin(), there.end());
    };
    UnitReader resumed = before_;
    resumed.resume_at_segment(found.segment_bytes, found.place);
    magic_search_bytes_ = found.offset_bytes;
    try {
      if (found.segment_bytes < static_cast<std::int64_t>(
                                    std::max(before_.next_offset_bytes(), window_.kept_bytes())) ||
          !is_there()) {
        resumed.read(header);
        resumed.read(window_.read(found.offset_bytes, Summary::kBytes));
      }
    } catch (const Error&) {
      continue;  // It describes no possible segment.
    }
    return resumed;
  }
}

}  // namespace huff::native
