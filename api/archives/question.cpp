#include "archives/question.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <string>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "quantities.hpp"
#include "target.hpp"

namespace huff::api {
namespace {

using namespace std::chrono;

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

// In `shape`, a 0 stands for any digit and a T for what may part a date from its time.
bool has_shape(std::string_view text, std::string_view shape) {
  return std::ranges::equal(text, shape, [](char c, char wanted) {
    return wanted == '0'   ? c >= '0' && c <= '9'
           : wanted == 'T' ? c == 'T' || c == 't' || c == ' '
                           : c == wanted;
  });
}

unsigned number_at(std::string_view text, std::size_t at, std::size_t digits = 2) {
  unsigned number = 0;
  std::from_chars(&text[at], &text[at] + digits, number);
  return number;
}

// A + that its sender did not escape arrives as a blank.
std::optional<minutes> parse_offset(std::string_view text) {
  if (equals_ignoring_case(text, "Z")) {
    return minutes(0);
  }
  if (text.find_first_of("+- ") != 0 || !has_shape(text.substr(1), "00:00") ||
      number_at(text, 1) > 23 || number_at(text, 4) > 59) {
    return std::nullopt;
  }
  return (hours(number_at(text, 1)) + minutes(number_at(text, 4))) * (text[0] == '-' ? -1 : 1);
}

std::optional<archive::Time> parse_rfc3339(std::string_view text) {
  constexpr std::string_view kShape = "0000-00-00T00:00:00";
  if (!has_shape(text.substr(0, kShape.size()), kShape)) {
    return std::nullopt;
  }
  const year_month_day date(year(static_cast<int>(number_at(text, 0, 4))),
                            month(number_at(text, 5)), day(number_at(text, 8)));
  const hours hour(number_at(text, 11));
  const minutes minute(number_at(text, 14));
  const seconds second(number_at(text, 17));
  text.remove_prefix(kShape.size());
  std::string fraction;
  if (has_shape(text.substr(0, 2), ".0")) {
    fraction = text.substr(1, text.find_first_not_of("0123456789", 1) - 1);
    text.remove_prefix(1 + fraction.size());
  }
  fraction.resize(6, '0');
  const auto offset = parse_offset(text);
  if (!offset || !date.ok() || hour > 23h || minute > 59min || second > 60s) {
    return std::nullopt;
  }
  return sys_days(date) + hour + minute + second + microseconds(number_at(fraction, 0, 6)) -
         *offset;
}

std::optional<archive::Time> time_in(const Query& query, std::string_view name, archive::Time now) {
  const auto text = query[name];
  if (!text) {
    return std::nullopt;
  }
  if (const auto age = report::parse_duration(*text, report::kCentury)) {
    return now - *age;
  }
  if (const auto time = parse_rfc3339(*text)) {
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
