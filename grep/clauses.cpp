// Plain text is its own literal. For any other pattern, FilteredRE2 names atoms, and tells for a
// set of them whether a text that has only those could match. More atoms never hurt, so a clause is
// any set without which the answer is no.
#include "clauses.hpp"

#include <re2/filtered_re2.h>

#include <algorithm>
#include <numeric>

#include "text.hpp"

namespace huff::grep {
namespace {

// Each literal costs a pass over the text, and RE2 alone takes about as long as this many.
constexpr std::size_t kMaxLiterals = 32;
constexpr std::size_t kMaxClauses = 4;
constexpr std::size_t kMaxAtoms = 256;
constexpr std::size_t kMaxAnalysedBytes = 4096;

bool is_plain_text(const Condition& condition, bool ignores_case) {
  return std::ranges::all_of(condition.patterns, [&](const std::string& pattern) {
    return !pattern.empty() && pattern.find('\n') == pattern.npos &&
           (condition.is_fixed || pattern.find_first_of(R"(\.+*?()|[]{}^$)") == pattern.npos) &&
           (!ignores_case || std::ranges::all_of(pattern, is_ascii));
  });
}

// Two letters outside ASCII are cases of letters inside it: the Kelvin sign, and the long s.
void add_other_cases(Clause& clause) {
  for (const auto& [letter, other] : {std::pair{'k', "\u212A"}, {'s', "\u017F"}}) {
    const auto has_letter = [letter = letter](const Literal& literal) {
      return literal.text().find(letter) != std::string::npos;
    };
    if (std::ranges::any_of(clause.literals, has_letter)) {
      clause.literals.emplace_back(other, false);
    }
  }
}

// Whether a k or an s of an atom may stand for one of those two.
bool may_have_other_cases(const std::string& pattern) {
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const char next = pattern[at + 1];
    if (!is_ascii(pattern[at]) || (pattern[at] == '\\' && (next == 'x' || next == '5')) ||
        (pattern[at] == '(' && next == '?' && pattern[at + 2] != ':')) {
      return true;
    }
  }
  return false;
}

// Atoms are in lower case, which beyond ASCII is other bytes than the text may have.
std::string longest_ascii_part(std::string_view atom) {
  std::string_view longest;
  for (auto start = atom.begin(); start != atom.end();) {
    const auto end = std::find_if_not(start, atom.end(), is_ascii);
    longest = end - start > std::ssize(longest) ? std::string_view(start, end) : longest;
    start = std::find_if(end, atom.end(), is_ascii);
  }
  return std::string(longest);
}

std::vector<Clause> clauses_of_regex(const RE2& regex) {
  re2::FilteredRE2 filter(1);
  std::vector<std::string> atoms;
  if (int id = 0; filter.Add(regex.pattern(), regex.options(), &id) != RE2::NoError) {
    return {};
  }
  filter.Compile(&atoms);
  if (atoms.size() > kMaxAtoms) {
    return {};
  }
  const auto may_match = [&](const std::vector<int>& present) {
    std::vector<int> regexes;
    filter.AllPotentials(present, &regexes);
    return !regexes.empty();
  };
  std::ranges::transform(atoms, atoms.begin(), longest_ascii_part);
  std::vector<int> unused(atoms.size());
  std::iota(unused.begin(), unused.end(), 0);
  std::ranges::stable_sort(unused, {}, [&](int atom) { return atoms[atom].size(); });
  const auto first_usable =
      std::ranges::find_if(unused, [&](int atom) { return !atoms[atom].empty(); });
  std::vector<int> granted(unused.begin(), first_usable);
  unused.erase(unused.begin(), first_usable);

  std::vector<Clause> clauses;
  while (clauses.size() < kMaxClauses && !may_match(granted)) {
    // Grants the shortest atoms first, so that the longest remain.
    Clause& clause = clauses.emplace_back();
    std::vector<int> present = granted;
    std::erase_if(unused, [&](int atom) {
      present.push_back(atom);
      if (!may_match(present)) {
        return false;
      }
      present.pop_back();
      granted.push_back(atom);
      clause.literals.emplace_back(atoms[atom], true);
      return true;
    });
    if (!regex.options().case_sensitive() || may_have_other_cases(regex.pattern())) {
      add_other_cases(clause);
    }
  }
  return clauses;
}

}  // namespace

std::size_t Clause::strength() const {
  // A byte outside ASCII is as rare in a log as several inside it.
  std::size_t least = SIZE_MAX;
  for (const Literal& literal : literals) {
    least = std::min(least, literal.text().size() * (is_ascii(literal.text()[0]) ? 1 : 32));
  }
  return least;
}

std::vector<Clause> clauses_of(const Condition& condition, bool ignores_case, const RE2& regex) {
  std::vector<Clause> clauses;
  if (is_plain_text(condition, ignores_case) && condition.patterns.size() <= kMaxLiterals) {
    Clause& clause = clauses.emplace_back();
    for (const std::string& pattern : condition.patterns) {
      clause.literals.emplace_back(pattern, ignores_case);
    }
    clause.patterns = clause.literals.size();
    if (ignores_case) {
      add_other_cases(clause);
    }
  } else if (regex.pattern().size() <= kMaxAnalysedBytes) {
    clauses = clauses_of_regex(regex);
    std::erase_if(clauses,
                  [](const Clause& clause) { return clause.literals.size() > kMaxLiterals; });
  }
  return clauses;
}

}  // namespace huff::grep
