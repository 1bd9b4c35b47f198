#include "expression.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "text.hpp"

namespace huff::grep {
namespace {

// For the compiled pattern and the states of its automaton.
constexpr std::int64_t kMaxMemoryBytes = 64 << 20;

// The size of the UTF-8 character that starts `text`, or 0 if it is none.
std::size_t character_bytes(std::string_view text) {
  const auto byte = [&](std::size_t at) {
    return static_cast<unsigned char>(at < text.size() ? text[at] : 0);
  };
  const std::size_t size = byte(0) < 0x80   ? 1
                           : byte(0) < 0xC2 ? 0
                           : byte(0) < 0xE0 ? 2
                           : byte(0) < 0xF0 ? 3
                           : byte(0) < 0xF5 ? 4
                                            : 0;
  for (std::size_t at = 1; at < size; ++at) {
    if ((byte(at) & 0xC0) != 0x80) {
      return 0;
    }
  }
  const unsigned start = byte(0) << 8 | byte(1);
  const bool is_too_long = (size == 3 && start < 0xE0A0) || (size == 4 && start < 0xF090);
  return is_too_long || start >= 0xF490 ? 0 : size;
}

// Where the first byte from `from` on lies that belongs to no character, or else the text's size.
std::size_t first_stray_byte(std::string_view text, std::size_t from) {
  while (from < text.size()) {
    const std::size_t size = character_bytes(text.substr(from));
    if (size == 0) {
      break;
    }
    from += size;
  }
  return from;
}

bool is_all_ascii(std::string_view text) {
  return is_ascii(std::accumulate(text.begin(), text.end(), '\0', std::bit_or<char>()));
}

// RE2 takes these for plain text, and so would miss in silence what grep finds with them.
void refuse_syntax_of_grep(const std::string& pattern) {
  for (std::size_t at = 0; at < pattern.size(); at += pattern[at] == '\\' ? 2 : 1) {
    const std::string pair = pattern.substr(at, 2);
    if (pair == "\\<" || pair == "\\>") {
      throw Error(ErrorCode::bad_parameter, "the pattern has " + pair +
                                                "; write \\b for a word's edge, or " + pair[1] +
                                                " for that sign");
    }
    if (pair == "{," && pattern[at + 2] >= '0' && pattern[at + 2] <= '9') {
      throw Error(ErrorCode::bad_parameter,
                  "the pattern has {,N}; write {0,N} for a repetition, or \\{ for that sign");
    }
  }
}

std::shared_ptr<const RE2> compiled(const std::string& pattern, const RE2::Options& options) {
  auto regex = std::make_shared<const RE2>(pattern, options);
  if (regex->error_code() == RE2::ErrorPatternTooLarge) {
    throw Error(ErrorCode::too_large, "the pattern needs more than the limit of " +
                                          std::to_string(kMaxMemoryBytes >> 20) + " MiB");
  }
  if (!regex->ok()) {
    throw Error(ErrorCode::bad_parameter,
                "the pattern is not in RE2's syntax: " + regex->error().substr(0, 200));
  }
  return regex;
}

}  // namespace

Expression::Expression(const Condition& condition, const Query& query) {
  // A pattern that is not UTF-8 can only mean bytes.
  const bool is_utf8 = std::ranges::all_of(condition.patterns, [](const std::string& pattern) {
    return first_stray_byte(pattern, 0) == pattern.size();
  });
  RE2::Options options(RE2::Quiet);
  options.set_encoding(is_utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
  options.set_case_sensitive(!query.ignores_case);
  options.set_longest_match(true);
  options.set_max_mem(kMaxMemoryBytes);

  // RE2 shares the common start only of alternatives that are neighbours.
  std::vector<std::string> patterns = condition.patterns;
  std::ranges::sort(patterns);
  std::string any = R"([^\s\S])";
  for (const std::string& pattern : patterns) {
    if (condition.is_fixed) {
      any += '|' + RE2::QuoteMeta(pattern);
    } else {
      refuse_syntax_of_grep(pattern);
      compiled(pattern, options);  // Within brackets, "a)(b" would pass.
      any += "|(?:" + pattern + ')';
    }
  }
  any.erase(0, patterns.empty() ? 0 : any.find('|') + 1);
  whole_ = bare_ = compiled(any, options);
  constexpr std::string_view kControls = "\x1A\x19\x18\x17\x16\x15\x14\x13\x12\x11\x10";
  substitute_ = kControls[std::min(kControls.find_first_not_of(any), kControls.size() - 1)];
  if (query.whole_lines) {
    whole_ = compiled("^(?:" + any + ")$", options);
  } else if (query.whole_words) {
    const std::string gap = is_utf8 ? R"([^\pL\pN_])" : R"(\W)";
    whole_ = compiled("(?:^|" + gap + ")(" + any + ")(?:" + gap + "|$)", options);
    group_ = 1;
  }
}

bool Expression::matches(std::string_view line) const {
  std::string copy;
  line = readable(line, copy);
  return whole_->Match({line.data(), line.size()}, 0, line.size(), RE2::UNANCHORED, nullptr, 0);
}

void Expression::find_all(std::string_view line, std::vector<std::string_view>& matches) const {
  std::string copy;
  const std::string_view text = readable(line, copy);
  re2::StringPiece groups[2];
  for (std::size_t at = 0;
       at < text.size() && whole_->Match({text.data(), text.size()}, at, text.size(),
                                         RE2::UNANCHORED, groups, group_ + 1);) {
    const std::string_view match =
        line.substr(groups[group_].data() - text.data(), groups[group_].size());
    if (!match.empty()) {
      matches.push_back(match);
    }
    at = std::max<std::size_t>(match.end() - line.begin(), groups[0].data() - text.data() + 1);
  }
}

// To RE2 a stray byte is no character, so `a.*b` would not match across one. It gets the line with
// a control character in the place of each, one that the pattern does not spell.
std::string_view Expression::readable(std::string_view line, std::string& copy) const {
  if (is_all_ascii(line) || whole_->options().encoding() != RE2::Options::EncodingUTF8) {
    return line;
  }
  for (std::size_t at = 0; (at = first_stray_byte(line, at)) != line.size(); ++at) {
    if (copy.empty()) {
      copy = line;
    }
    copy[at] = substitute_;
  }
  return copy.empty() ? line : copy;
}

}  // namespace huff::grep
