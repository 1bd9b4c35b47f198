#pragma once

#include <re2/re2.h>

#include <vector>

#include <grep/matcher.hpp>

#include "literal.hpp"

// What a line must hold before it can match.
namespace huff::grep {

// Every match holds at least one of the literals.
struct Clause {
  // Higher for one that fewer lines meet.
  [[nodiscard]] std::size_t strength() const;

  std::vector<Literal> literals;
  // So many of them, from the first on, are a match themselves.
  std::size_t sufficient = 0;
};

// None where nothing short enough is known. `regex` is the whole condition.
std::vector<Clause> clauses_of(const Condition& condition, bool ignores_case, const RE2& regex);

}  // namespace huff::grep
