#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "formats/native/source_window.hpp"
#include "formats/native/unit_reader.hpp"

namespace huff::native {

// After damage, proposes one place after another at which reading might go on.
class Resumer {
 public:
  explicit Resumer(SourceWindow& window) : window_(window) {}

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
    std::int64_t offset_bytes, segment_bytes, stream_bytes;
  };

  [[nodiscard]] bool has_effort_left() const;
  void note_raw_bytes(const Unit& unit);
  [[nodiscard]] std::optional<std::uint64_t> end_of_raw_bytes(std::uint64_t offset_bytes) const;
  bool is_followed_by_streams(std::uint64_t offset_bytes, std::uint64_t end_bytes);
  bool has_summary_beyond(std::int64_t stream_bytes, std::uint64_t end_bytes);
  void find_summaries_up_to(std::uint64_t end_bytes);
  std::optional<UnitReader> resume_by_summary(std::uint64_t before_bytes);

  SourceWindow& window_;
  // Of the damage at hand.
  UnitReader before_;
  std::int64_t stream_bytes_ = 0;  // Where its stream starts.
  bool has_found_any_ = false;
  std::uint64_t failures_ = 0;
  // Where units that failed may hold their content as it is: from the first offset to the second.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> raw_bytes_;
  // The searches only ever move forward.
  std::uint64_t magic_search_bytes_ = 0;
  std::uint64_t no_magic_before_bytes_ = 0;  // Counting from there.
  std::uint64_t summary_search_bytes_ = 0;
  std::deque<Found> summaries_;
  std::uint64_t effort_bytes_ = 0;
};

}  // namespace huff::native
