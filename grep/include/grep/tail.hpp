#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <grep/searcher.hpp>

namespace huff::grep {

// Finds the Part of a file that holds its last selected lines and their context. In native text it
// goes back from the end by ever longer stretches, so its time follows how far back those lines
// lie. The last lines of many files are those of the newest, and then as many as are missing from
// the one before.
class TailFinder final : private Receiver {
 public:
  // The input must allow reads in any order. Throws what it throws.
  TailFinder(const Matcher& matcher, const SearchOptions& options, std::shared_ptr<Input> input,
             std::uint64_t lines);

  // As Searcher::step(). Call it until it gives the part, whose `max_lines` says how many it has.
  [[nodiscard]] std::optional<Part> step();
  [[nodiscard]] bool met_trouble() const { return searcher_.troubled_inputs() != 0; }

 private:
  void begin(const std::string& /*name*/) override {}
  void take(std::string_view lines, std::uint64_t first_number, bool is_selected) override;
  void trouble(const std::string& /*message*/) override {}
  void end(const Outcome& outcome) override { selected_lines_ = outcome.selected_lines; }

  void search_from(std::size_t first);

  const std::shared_ptr<Input> input_;
  const std::uint64_t lines_;
  const std::uint64_t lines_before_;
  std::vector<Stretch> stretches_ = {{}};
  std::size_t first_ = 0;  // The stretch at which the search under way began.
  Searcher searcher_;
  // Of that search.
  std::uint64_t selected_lines_ = 0;
  std::uint64_t first_number_ = 0;
};

}  // namespace huff::grep
