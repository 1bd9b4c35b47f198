#include "archives/question.hpp"

#include <charconv>
#include <string>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "quantities.hpp"
#include "target.hpp"

namespace huff::api {
namespace {

// Far from overflowing a sum of counts.
constexpr std::uint64_t kMaxLines = std::uint64_t{1} << 62;
// Lines that may yet become context wait in memory.
constexpr std::uint64_t kMaxContextLines = 10'000;

Problem bad_value(std::string_view name, std::string_view value, const std::string& expected) {
  return {kBadParameter, std::string(name) + " is " + excerpt(value) + ", not " + expected};
}

bool flag_in(const Query& query, std::string_view name) {
  const std::string_view text = query[name].value_or("false");
  if (!equals_ignoring_case(text, "true") && !equals_ignoring_case(text, "false")) {
    throw bad_value(name, text, "true or false");
  }
  return equals_ignoring_case(text, "true");
}

std::optional<std::uint64_t> count_in(const Query& query, std::string_view name,
                                      std::uint64_t most) {
  const auto text = query[name];
  if (!text) {
    return std::nullopt;
  }
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text->begin(), text->end(), count);
  if (error != std::errc() || end != text->end() || count > most) {
    throw bad_value(name, *text, "a number of lines from 0 to " + std::to_string(most));
  }
  return count;
}

std::optional<archive::Time> time_in(const Query& query, std::string_view name, archive::Time now) {
  const auto text = query[name];
  if (!text) {
    return std::nullopt;
  }
  if (const auto age = report::parse_duration(*text)) {
    return now - *age;
  }
  if (const auto time = archive::parse_rfc3339(*text)) {
    return time;
  }
  throw bad_value(name, *text, "a time such as 2027-01-31T12:00:00Z, or an age such as 90m or 7d");
}

}  // namespace

Question::Question(std::string_view query_text, archive::Time now) {
  const Query query(
      query_text,
      {"contains", "regex", "ignore_case", "since", "until", "head", "tail", "context", "count"},
      {}, {"contains", "regex"});
  for (const auto& [name, value] : query.repeatable()) {
    if (value.find('\n') != std::string::npos) {
      throw bad_value(name, value, "part of one line");
    }
    lines.conditions.push_back({.patterns = {value}, .is_fixed = name == "contains"});
  }
  lines.ignores_case = flag_in(query, "ignore_case");
  is_count = flag_in(query, "count");
  head = count_in(query, "head", kMaxLines);
  tail = count_in(query, "tail", kMaxLines);
  context = count_in(query, "context", kMaxContextLines);
  files = {.since = time_in(query, "since", now).value_or(files.since),
           .until = time_in(query, "until", now).value_or(files.until),
           .newest_first = tail.has_value()};
  if (head && tail) {
    throw Problem(kBadParameter, "the request gives both head and tail; give one");
  }
  if (files.since > files.until) {
    throw Problem(kBadParameter, "since is later than until");
  }
}

}  // namespace huff::api
