// The strongest clause finds the lines that may match, and RE2 sees only those. Where that
// clause is weak, they pass a sieve first.
#include <algorithm>
#include <optional>

#include <grep/matcher.hpp>

#include "clauses.hpp"
#include "expression.hpp"
#include "sieve.hpp"
#include "text.hpp"

namespace huff::grep {
namespace {

// A shorter literal is in many lines of a log.
constexpr std::size_t kMinStrength = 4;

bool is_word(char c) {
  return (to_lower(c) >= 'a' && to_lower(c) <= 'z') || (c >= '0' && c <= '9') || c == '_';
}

// Goes through the hits of a clause's literals in one text.
class Hits {
 public:
  struct Hit {
    std::size_t at = kNowhere;
    bool is_pattern = false;  // It is a whole pattern, and a whole word if that is asked for.
  };

  Hits(const Clause& clause, bool whole_words, std::string_view text)
      : clause_(clause), whole_words_(whole_words), text_(text) {
    for (std::size_t i = 0; i < clause.literals.size(); ++i) {
      next_.push_back(find(i, 0));
    }
  }

  Hit first(std::size_t from) {
    Hit first;
    for (std::size_t i = 0; i < next_.size(); ++i) {
      next_[i] = next_[i].at < from ? find(i, from) : next_[i];
      first = next_[i].at < first.at ? next_[i] : first;
    }
    return first;
  }

 private:
  [[nodiscard]] Hit find(std::size_t index, std::size_t from) const {
    const Literal& literal = clause_.literals[index];
    // A long literal may overlap itself at every place. After so many tries, RE2 takes the line.
    constexpr unsigned kMaxTries = 64;
    for (unsigned tries = 0;; ++from, ++tries) {
      from = literal.find(text_, from);
      if (from == kNowhere || index >= clause_.patterns || !whole_words_) {
        return {from, index < clause_.patterns};
      }
      const char before = from == 0 ? '\n' : text_[from - 1];
      const char after = text_[from + literal.text().size()];
      if (!is_word(before) && !is_word(after)) {
        return {from, is_ascii(before) && is_ascii(after)};
      }
      if (tries == kMaxTries) {
        return {from, false};
      }
    }
  }

  const Clause& clause_;
  bool whole_words_;
  std::string_view text_;
  std::vector<Hit> next_;
};

}  // namespace

struct Matcher::Compiled {
  // Calls `take` with the start and the end of each line that matches.
  template <typename Take>
  void find_lines(std::string_view text, Take take) const {
    std::optional<Hits> hits;
    if (!clauses.empty() && clauses.front().is_worth_seeking()) {
      hits.emplace(clauses.front(), whole_words, text);
    }
    for (std::size_t from = 0; from < text.size();) {
      const auto [hit, is_pattern] = hits ? hits->first(from) : Hits::Hit{from};
      if (hit == kNowhere) {
        return;
      }
      const std::size_t begin = from + line_start(text.substr(from), hit - from);
      from = text.find('\n', hit) + 1;
      const std::string_view line = text.substr(begin, from - 1 - begin);
      if ((is_pattern && is_one_pattern_enough) || matches(line)) {
        take(begin, from);
      }
    }
  }

  [[nodiscard]] bool matches(std::string_view line) const {
    return std::ranges::all_of(sieves, [&](auto& each) { return each.passes(line); }) &&
           std::ranges::all_of(expressions, [&](auto& each) { return each.matches(line); });
  }

  std::vector<Expression> expressions;
  std::vector<Sieve> sieves;
  std::vector<Clause> clauses;  // The strongest first.
  bool whole_words = false;
  bool is_one_pattern_enough = false;
};

Matcher::Matcher(const Query& query) : inverts_(query.inverts) {
  std::size_t size_bytes = 0;
  for (const Condition& condition : query.conditions) {
    for (const std::string& pattern : condition.patterns) {
      size_bytes += pattern.size() + 1;
    }
  }
  if (size_bytes > kMaxPatternBytes) {
    throw Error(ErrorCode::too_large, "the patterns are larger than the limit of " +
                                          std::to_string(kMaxPatternBytes) + " bytes");
  }
  auto compiled = std::make_unique<Compiled>();
  compiled->whole_words = query.whole_words && !query.whole_lines;
  compiled->is_one_pattern_enough = query.conditions.size() == 1 && !query.whole_lines;
  for (const Condition& condition : query.conditions) {
    const Expression& expression = compiled->expressions.emplace_back(condition, query);
    for (Clause& clause : clauses_of(condition, query.ignores_case, expression.bare())) {
      compiled->clauses.push_back(std::move(clause));
    }
  }
  std::ranges::stable_sort(compiled->clauses, std::greater(), &Clause::strength);
  const bool is_weak =
      compiled->clauses.empty() || compiled->clauses.front().strength() < kMinStrength;
  for (std::size_t i = 0; i < query.conditions.size() && is_weak && !query.whole_lines; ++i) {
    const auto& [patterns, is_fixed] = query.conditions[i];
    if (const auto sieve = is_fixed
                               ? std::nullopt
                               : Sieve::of(patterns, compiled->expressions[i].bare().options())) {
      compiled->sieves.push_back(*sieve);
    }
  }
  compiled_ = std::move(compiled);
}

Matcher::~Matcher() = default;

void Matcher::select(std::string_view text, std::vector<Run>& runs, std::size_t from) const {
  const auto add = [&](std::size_t begin, std::size_t end, std::size_t lines) {
    if (runs.empty() || runs.back().end != begin) {
      runs.push_back({begin, begin, 0});
    }
    runs.back().end = end;
    runs.back().lines += lines;
  };
  std::size_t matched_end = from;
  const auto add_unmatched = [&](std::size_t end) {
    if (inverts_ && matched_end != end) {
      add(matched_end, end, line_feeds_in(text.substr(matched_end, end - matched_end)));
    }
  };
  compiled_->find_lines(text.substr(from), [&](std::size_t begin, std::size_t end) {
    inverts_ ? add_unmatched(from + begin) : add(from + begin, from + end, 1);
    matched_end = from + end;
  });
  add_unmatched(text.size());
}

bool Matcher::may_select(const Segment::LiteralTest& may_hold) const {
  return inverts_ || std::ranges::all_of(compiled_->clauses, [&](const Clause& clause) {
           return std::ranges::any_of(clause.literals, [&](const Literal& literal) {
             return may_hold(as_bytes(literal.text()), literal.ignores_case());
           });
         });
}

std::vector<std::string_view> Matcher::matches_in(std::string_view line) const {
  std::vector<std::string_view> matches;
  for (const Expression& expression : compiled_->expressions) {
    expression.find_all(line, matches);
  }
  // Those of several conditions may overlap.
  std::ranges::sort(matches, {}, &std::string_view::data);
  matches.erase(std::unique(matches.begin(), matches.end(),
                            [](auto kept, auto next) { return next.begin() < kept.end(); }),
                matches.end());
  return matches;
}

}  // namespace huff::grep
