#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <huff/pieces.hpp>

namespace huff::grep {

// A line meets it if it matches any of the patterns.
struct Condition {
  std::vector<std::string> patterns;
  bool is_fixed = false;  // They are text, and not in RE2's syntax.
};

struct Query {
  std::vector<Condition> conditions;  // A line matches if it meets all.
  bool ignores_case = false;
  bool whole_words = false;
  bool whole_lines = false;
  bool inverts = false;  // Selects the lines that do not match.
};

// Neighbouring lines of a text, with their line feeds.
struct Run {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t lines = 0;
};

// Knows which lines a query selects. Any threads may share it.
class Matcher {
 public:
  // All patterns together. More is `too_large`.
  static constexpr std::size_t kMaxPatternBytes = 1 << 20;

  // Throws `bad_parameter` for a pattern that is wrong, and `too_large` for one that would take too
  // much memory.
  explicit Matcher(const Query& query);
  ~Matcher();

  // Adds the selected lines of `text` that start at `from` or later to those before. The text ends
  // with a line feed or is empty.
  void select(std::string_view text, std::vector<Run>& runs, std::size_t from = 0) const;
  // False only if content of which `may_hold` speaks has no selected line.
  [[nodiscard]] bool may_select(const Segment::LiteralTest& may_hold) const;
  // The parts of one line that match, in order and without the empty ones.
  [[nodiscard]] std::vector<std::string_view> matches_in(std::string_view line) const;

  [[nodiscard]] bool inverts() const { return inverts_; }

 private:
  struct Compiled;

  std::unique_ptr<const Compiled> compiled_;
  bool inverts_;
};

}  // namespace huff::grep
