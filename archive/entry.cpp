#include "entry.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <array>

namespace huff::archive {
namespace {

namespace chrono = std::chrono;

constexpr std::size_t kMaxNameBytes = 64;
// In the order of Entry::Kind.
constexpr std::array<std::string_view, 4> kSuffixes = {".huff", ".journal", ".draft", ".damaged"};

// Each of kFields in a form stands for one digit of that field.
constexpr std::string_view kFields = "ymdhisu";
constexpr std::string_view kDayForm = "yyyy-mm-dd";
constexpr std::string_view kTimeForm = "yyyymmddThhiiss.uuuuuuZ";
constexpr std::string_view kRfc3339Form = "yyyy-mm-ddThh:ii:ss.uuuuuuZ";
using Fields = std::array<int, kFields.size()>;

// Not std::find on kFields, as a listing asks for every character of every name.
constexpr auto kFieldOf = [] {
  std::array<std::size_t, 128> table{};
  for (std::size_t letter = 0; letter < table.size(); ++letter) {
    table[letter] = kFields.find(static_cast<char>(letter));
  }
  return table;
}();

std::size_t field_of(char letter) { return kFieldOf[static_cast<unsigned char>(letter)]; }

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_alphanumeric(char c) { return is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'); }

std::string print_time(std::string_view form, Time time) {
  const Day day = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(day);
  const chrono::hh_mm_ss clock(time - day);
  std::array<std::int64_t, kFields.size()> fields = {
      int{date.year()},          unsigned{date.month()},  unsigned{date.day()},
      clock.hours().count(),     clock.minutes().count(), clock.seconds().count(),
      clock.subseconds().count()};
  std::string text(form);
  for (auto letter = text.rbegin(); letter != text.rend(); ++letter) {
    if (const std::size_t field = field_of(*letter); field != std::string_view::npos) {
      *letter = static_cast<char>('0' + fields[field] % 10);
      fields[field] /= 10;
    }
  }
  return text;
}

std::optional<Time> parse_time(std::string_view form, std::string_view text) {
  if (text.size() != form.size()) {
    return std::nullopt;
  }
  Fields fields{};
  for (std::size_t at = 0; at < form.size(); ++at) {
    const std::size_t field = field_of(form[at]);
    if (field != std::string_view::npos && is_digit(text[at])) {
      fields[field] = fields[field] * 10 + (text[at] - '0');
    } else if (field != std::string_view::npos || text[at] != form[at]) {
      return std::nullopt;
    }
  }
  const auto [year, month, day, hours, minutes, seconds, microseconds] = fields;
  const chrono::year_month_day date = chrono::year(year) / month / day;
  if (!date.ok() || hours > 23 || minutes > 59 || seconds > 59) {
    return std::nullopt;
  }
  return Day(date) + chrono::seconds((hours * 60 + minutes) * 60 + seconds) +
         chrono::microseconds(microseconds);
}

}  // namespace

Time current_time() { return chrono::floor<Time::duration>(chrono::system_clock::now()); }

std::string to_rfc3339(Time time) { return print_time(kRfc3339Form, time); }

std::optional<Time> parse_rfc3339(std::string_view text) {
  static const RE2 pattern(R"((.{10})[Tt ](.{6})(..)(?:\.(\d+))?(?:[Zz]|([-+ ])(.{5})))");
  std::string day, minute, second, fraction, sign, offset;
  if (!RE2::FullMatch(text, pattern, &day, &minute, &second, &fraction, &sign, &offset)) {
    return std::nullopt;
  }
  fraction.resize(6, '0');
  const bool is_leap = second == "60";
  const std::optional<Time> time = parse_time(
      kRfc3339Form, day + 'T' + minute + (is_leap ? "59" : second) + '.' + fraction + 'Z');
  const std::optional<Time> ahead =
      sign.empty() ? Time() : parse_time("yyyymmddhh:ii", "19700101" + offset);
  if (!time || !ahead) {
    return std::nullopt;
  }
  return *time + chrono::seconds(is_leap ? 1 : 0) -
         ahead->time_since_epoch() * (sign == "-" ? -1 : 1);
}

bool is_archive_name(std::string_view name) {
  return !name.empty() && name.size() <= kMaxNameBytes && name.front() != '.' &&
         std::ranges::all_of(
             name, [](char c) { return is_alphanumeric(c) || c == '.' || c == '_' || c == '-'; });
}

std::string folder_name(Day day) { return print_time(kDayForm, day); }

std::optional<Day> parse_day(std::string_view name) {
  const std::optional<Time> time = parse_time(kDayForm, name);
  return time ? std::optional(chrono::floor<chrono::days>(*time)) : std::nullopt;
}

std::optional<Entry> Entry::parse(std::string_view folder, std::string_view name) {
  constexpr std::size_t kStep = kTimeForm.size() + 1;
  const std::size_t dot = name.find('.', 2 * kStep);
  if (dot == std::string_view::npos || name[kStep - 1] != '-' || name[2 * kStep - 1] != '-') {
    return std::nullopt;
  }
  const std::optional<Time> first = parse_time(kTimeForm, name.substr(0, kTimeForm.size()));
  const std::optional<Time> last = parse_time(kTimeForm, name.substr(kStep, kTimeForm.size()));
  const std::string_view id = name.substr(2 * kStep, dot - 2 * kStep);
  const auto* const suffix = std::ranges::find(kSuffixes, name.substr(dot));
  if (!first || !last || suffix == kSuffixes.end() || id.empty() ||
      !std::ranges::all_of(id, is_alphanumeric)) {
    return std::nullopt;
  }
  Entry entry{*first, std::string(id), static_cast<Kind>(suffix - kSuffixes.begin()), *last};
  return entry.folder() == folder ? std::optional(std::move(entry)) : std::nullopt;
}

std::string Entry::folder() const {
  return kind == Kind::sealed ? folder_name(day()) : kJournalsFolder;
}

std::string Entry::name() const {
  return print_time(kTimeForm, first) + '-' + print_time(kTimeForm, last) + '-' + id +
         std::string(kSuffixes[static_cast<std::size_t>(kind)]);
}

}  // namespace huff::archive
