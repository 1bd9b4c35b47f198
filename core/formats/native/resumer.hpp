#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>

#include "formats/native/source_window.hpp"
#include "formats/native/unit_reader.hpp"

namespace huff::native {

// After damage, proposes one place after another at which reading might go on.
class Resumer {
 public:
  Resumer(SourceWindow& window, const DecodeOptions& options)
      : window_(window), options_(options) {}

  // Some damage begins at the next unit of `reader`.
  void begin(const UnitReader& reader);
  // A reader at the next place to try, or none at the input's end. `failed` has read the header of
  // the unit that failed last, if that much was sound.
  std::optional<UnitReader> propose(const std::optional<UnitReader>& failed);

  // Whether a magic or a summary has turned up since begin().
  [[nodiscard]] bool has_found_any() const { return has_found_any_; }
  // False headers may all claim the same bytes. So once too much effort has gone into units that
  // failed, one that encloses another magic is not worth a try.
  bool may_try(const Unit& unit);

 private:
  struct Found {
    Summary::Place place;
    // In the input. The last two are negative if its front is missing.
    std::uint64_t offset_bytes;
    std::int64_t segment_bytes, stream_bytes;
  };

  void spend_effort(const Unit& unit);
  [[nodiscard]] bool has_effort_left() const;
  void enclose(std::uint64_t end_bytes) { enclosed_bytes_ = std::max(enclosed_bytes_, end_bytes); }
  void enclose_payload(const Unit& unit);
  void enclose_by_headers_before(std::uint64_t end_bytes);
  [[nodiscard]] bool starts_like_content(std::int64_t stream_bytes) const;
  bool is_outermost(const UnitReader& reader);
  bool leaves_enclosure(UnitReader reader);
  bool read_header(UnitReader& reader);
  bool verifies(UnitReader reader);
  [[nodiscard]] UnitReader at_summary(const Found& found) const;
  void find_summaries_up_to(std::uint64_t end_bytes);
  std::optional<UnitReader> resume_by_summary(std::uint64_t before_bytes);

  SourceWindow& window_;
  const DecodeOptions& options_;
  // Of the damage at hand.
  UnitReader before_;
  std::int64_t stream_bytes_ = 0;  // Where the stream being read starts.
  bool has_found_any_ = false;
  std::uint64_t failures_ = 0;
  // Up to this offset, the input may be the payload of a segment that failed.
  std::uint64_t enclosed_bytes_ = 0;
  std::uint64_t header_search_bytes_ = 0;
  // The searches only ever move forward.
  std::uint64_t magic_search_bytes_ = 0;
  std::uint64_t no_magic_before_bytes_ = 0;  // Counting from there.
  std::uint64_t summary_search_bytes_ = 0;
  std::deque<Found> summaries_;
  std::uint64_t effort_bytes_ = 0;
};

}  // namespace huff::native
