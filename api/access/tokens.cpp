#include <api/tokens.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <archive/names.hpp>
#include <standard/formats.hpp>

namespace huff::api {
namespace {

constexpr std::string_view kUnnamed = "unnamed";
constexpr std::size_t kMaxNameBytes = 64;

// Does the same work for every `secret`, which must not be empty.
bool equals_in_constant_time(std::string_view offered, std::string_view secret) {
  // Being volatile, it keeps the compiler from leaving the loop at the first difference.
  volatile std::size_t difference = offered.size() ^ secret.size();
  for (std::size_t i = 0; i < offered.size(); ++i) {
    difference = difference | static_cast<unsigned char>(offered[i] ^ secret[i % secret.size()]);
  }
  return difference == 0;
}

std::optional<std::string_view> bearer_token(std::string_view authorization) {
  const bool is_bearer = equals_ignoring_case(take_until(authorization, ' '), "Bearer");
  return is_bearer ? std::optional(trimmed(authorization)) : std::nullopt;
}

std::invalid_argument bad_line(int number, const std::string& fault) {
  return std::invalid_argument("line " + std::to_string(number) + " " + fault);
}

// A * after the start of a name stands for any rest.
Grant parse_grant(std::string_view list, int number) {
  Grant grant;
  do {
    const std::string_view pattern = take_until(list, ',');
    if (pattern != "*" &&
        !archive::is_archive_name(pattern.substr(0, pattern.size() - pattern.ends_with('*')))) {
      throw bad_line(number, "has a bad archive in a right; write it as in read=shop,web-*");
    }
    grant.patterns.emplace_back(pattern);
  } while (!list.empty());
  return grant;
}

void add_right(std::string_view word, Rights& rights, int number) {
  const std::string_view kind = take_until(word, '=');
  Grant& grant = kind == "read" ? rights.read : rights.append;
  if ((kind != "read" && kind != "append") || !grant.patterns.empty()) {
    throw bad_line(number,
                   "has a bad name or right after its #; one name may be followed by one "
                   "append=ARCHIVES and one read=ARCHIVES");
  }
  grant = parse_grant(word, number);
}

// Only a # after a blank starts the name, so a token may hold one too.
Tokens::Entry parse_entry(std::string_view line, int number) {
  const std::size_t mark = std::min(line.find(" #"), line.find("\t#"));
  const std::string_view token = trimmed(line.substr(0, mark));
  if (std::any_of(token.begin(), token.end(), [](unsigned char c) { return c < ' '; })) {
    throw bad_line(number, "holds a control character");
  }
  std::string_view words = mark < line.size() ? trimmed(line.substr(mark + 2)) : "";
  const auto take_word = [&] {
    const std::string_view word = words.substr(0, words.find_first_of(" \t"));
    words = trimmed(words.substr(word.size()));
    return word;
  };
  const bool has_name = !words.empty() && words.find('=') >= words.find_first_of(" \t");
  const std::string_view name = has_name ? take_word() : kUnnamed;
  if (name.size() > kMaxNameBytes ||
      !std::all_of(name.begin(), name.end(), [](char c) { return is_alphanumeric_or(c, "._-"); })) {
    throw bad_line(number, "has a bad name after its #; a name is up to 64 of A-Za-z0-9._-");
  }
  Rights rights;
  while (!words.empty()) {
    add_right(take_word(), rights, number);
  }
  return {std::string(token), std::string(name), std::move(rights)};
}

}  // namespace

bool Grant::covers(std::string_view name) const {
  return std::ranges::any_of(patterns, [&](std::string_view pattern) {
    return pattern.ends_with('*') ? name.starts_with(pattern.substr(0, pattern.size() - 1))
                                  : name == pattern;
  });
}

Tokens::Tokens(std::string_view lines, const Tokens& previous)
    : ends_with_line_feed_(lines.ends_with('\n')) {
  // Without a mark, the zero half of the first character tells.
  if (standard::has_utf16_mark(as_bytes(lines)) ||
      std::ranges::count(lines.substr(0, 2), '\0') == 1) {
    throw std::invalid_argument("the file is UTF-16 text; save it as UTF-8");
  }
  if (lines.starts_with(kByteOrderMark)) {
    lines.remove_prefix(kByteOrderMark.size());
  }
  std::map<std::string, std::size_t> positions;
  for (int number = 1; !lines.empty(); ++number) {
    const std::string_view line = trimmed(take_until(lines, '\n'));
    if (lines.empty() && !ends_with_line_feed_ && previous.suggests_a_cut(line)) {
      throw bad_line(number, "has no line feed, so the file may be half written");
    }
    if (line.find('\r') != std::string_view::npos) {
      throw bad_line(number, "holds a lone carriage return; lines must end in LF or CRLF");
    }
    if (line.empty() || line.starts_with('#')) {
      continue;
    }
    const Entry& entry = entries_.emplace_back(parse_entry(line, number));
    const Entry& first =
        entries_[positions.emplace(entry.token, entries_.size() - 1).first->second];
    if (first.client_name != entry.client_name || first.rights != entry.rights) {
      throw bad_line(number, "repeats a token under another name, or with other rights");
    }
  }
  if (entries_.empty()) {
    throw std::invalid_argument("the file is empty or all comments; it needs a token");
  }
}

// A cut file would make the start of a token a valid one, and lock out all that follow it. But some
// tools never end the last line, so that alone counts only where this file did end it.
bool Tokens::suggests_a_cut(std::string_view unended_line) const {
  return ends_with_line_feed_ ||
         std::any_of(entries_.begin(), entries_.end(), [&](const Entry& entry) {
           return entry.token.starts_with(unended_line) && entry.token != unended_line;
         });
}

const Tokens::Entry& Tokens::check(std::string_view authorization) const {
  if (entries_.empty()) {
    static const Entry kAnyone = {"", "", {.append = {{"*"}}, .read = {{"*"}}}};
    return kAnyone;
  }
  if (const Entry* const match = find(authorization)) {
    return *match;
  }
  throw Problem(kUnauthorized, bearer_token(authorization)
                                   ? "the bearer token is not one that this server accepts"
                                   : "this route needs the header 'Authorization: Bearer TOKEN'");
}

bool Tokens::admits(std::string_view authorization) const {
  return entries_.empty() || find(authorization) != nullptr;
}

const Tokens::Entry* Tokens::find(std::string_view authorization) const {
  const std::string_view offered = bearer_token(authorization).value_or("");
  const Entry* match = nullptr;
  for (const Entry& entry : entries_) {
    match = equals_in_constant_time(offered, entry.token) ? &entry : match;
  }
  return match;
}

}  // namespace huff::api
