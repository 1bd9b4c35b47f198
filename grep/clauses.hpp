#pragma once

#include <re2/re2.h>

#include <vector>

#include <grep/matcher.hpp>

#include <huff/literal.hpp>

// What a line must hold before it can match.
namespace huff::grep {

// Every match holds at least one of the literals.
struct Clause {
  // Higher for one that fewer lines meet.
  [[nodiscard]] std::size_t strength() const;
  // Not so for the ten digits, say, which take a pass each and spare hardly a line.
  [[nodiscard]] bool is_worth_seeking() const {
    return literals.size() <= 2 * strength() * strength();
  }

  std::vector<Literal> literals;
  // The first `patterns` of them are whole patterns, and no mere parts.
  std::size_t patterns = 0;
};

// None where nothing short enough is known. `regex` is the whole condition.
std::vector<Clause> clauses_of(const Condition& condition, bool ignores_case, const RE2& regex);

}  // namespace huff::grep
