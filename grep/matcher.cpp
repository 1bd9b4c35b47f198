// The strongest clause finds the lines that may match, and RE2 sees only those.
#include <algorithm>
#include <optional>

#include <grep/matcher.hpp>

#include "clauses.hpp"
#include "expression.hpp"
#include "text.hpp"

namespace huff::grep {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// Goes through the hits of a clause's literals in one text.
class Hits {
 public:
  Hits(const Clause& clause, std::string_view text) : clause_(clause), text_(text) {
    for (const Literal& literal : clause.literals) {
      next_.push_back(literal.find(text, 0));
    }
  }

  // Where the first from `from` on lies, and whether that alone is a match.
  std::pair<std::size_t, bool> first(std::size_t from) {
    std::pair first{kNowhere, false};
    for (std::size_t i = 0; i < next_.size(); ++i) {
      if (next_[i] < from) {
        next_[i] = clause_.literals[i].find(text_, from);
      }
      if (next_[i] < first.first) {
        first = {next_[i], i < clause_.sufficient};
      }
    }
    return first;
  }

 private:
  const Clause& clause_;
  std::string_view text_;
  std::vector<std::size_t> next_;
};

}  // namespace

struct Matcher::Compiled {
  // Calls `take` with the start and the end of each line that matches.
  template <typename Take>
  void find_lines(std::string_view text, Take take) const {
    std::optional<Hits> hits;
    if (!clauses.empty()) {
      hits.emplace(clauses.front(), text);
    }
    for (std::size_t from = 0; from < text.size();) {
      const auto [hit, is_match] = hits ? hits->first(from) : std::pair{from, false};
      if (hit == kNowhere) {
        return;
      }
      const std::size_t begin = from + line_start(text.substr(from), hit - from);
      from = text.find('\n', hit) + 1;
      const std::string_view line = text.substr(begin, from - 1 - begin);
      if (is_match ||
          std::ranges::all_of(expressions, [&](auto& each) { return each.matches(line); })) {
        take(begin, from);
      }
    }
  }

  std::vector<Expression> expressions;
  std::vector<Clause> clauses;  // The strongest first.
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
  for (const Condition& condition : query.conditions) {
    const Expression& expression = compiled->expressions.emplace_back(condition, query);
    for (Clause& clause : clauses_of(condition, query.ignores_case, expression.bare())) {
      if (query.conditions.size() > 1 || query.whole_words || query.whole_lines) {
        clause.sufficient = 0;
      }
      compiled->clauses.push_back(std::move(clause));
    }
  }
  std::ranges::stable_sort(compiled->clauses, std::greater(), &Clause::strength);
  compiled_ = std::move(compiled);
}

Matcher::~Matcher() = default;

void Matcher::select(std::string_view text, std::vector<Run>& runs) const {
  std::size_t matched_end = 0;
  const auto add_unmatched = [&](std::size_t end) {
    if (inverts_ && matched_end != end) {
      runs.push_back(
          {matched_end, end, line_feeds_in(text.substr(matched_end, end - matched_end))});
    }
  };
  compiled_->find_lines(text, [&](std::size_t begin, std::size_t end) {
    if (inverts_) {
      add_unmatched(begin);
    } else if (begin != 0 && begin == matched_end) {
      runs.back().end = end;
      ++runs.back().lines;
    } else {
      runs.push_back({begin, end, 1});
    }
    matched_end = end;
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
