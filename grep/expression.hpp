#pragma once

#include <re2/re2.h>

#include <memory>
#include <string_view>
#include <vector>

#include <grep/matcher.hpp>

namespace huff::grep {

// One condition of a query as a regular expression, on one line at a time.
class Expression {
 public:
  // Throws Error, as Matcher does.
  Expression(const Condition& condition, const Query& query);

  // `line` has no line feed.
  [[nodiscard]] bool matches(std::string_view line) const;
  // Appends the matches that are not empty.
  void find_all(std::string_view line, std::vector<std::string_view>& matches) const;

  // The patterns alone, without what makes them match whole words or lines.
  [[nodiscard]] const RE2& bare() const { return *bare_; }

 private:
  std::string_view readable(std::string_view line, std::string& copy) const;

  std::shared_ptr<const RE2> bare_;
  std::shared_ptr<const RE2> whole_;
  char substitute_ = 0;
  int group_ = 0;  // That of `whole_` which is the match.
};

}  // namespace huff::grep
