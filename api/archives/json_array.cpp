#include "archives/json_array.hpp"

#include <algorithm>

#include <api/text.hpp>

namespace huff::api {
namespace {

constexpr std::size_t kMaxWordBytes = sizeof "-00.00e+00";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_word_character(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || c == 'E' || c == '-' || c == '+' || c == '.';
}

bool is_plain_in_string(unsigned char c) { return c >= ' ' && c != '"' && c != '\\'; }

bool is_number(std::string_view word) {
  const auto skip = [&](std::string_view any_of, std::size_t most) {
    const std::size_t count = std::min({word.find_first_not_of(any_of), word.size(), most});
    word.remove_prefix(count);
    return count != 0;
  };
  const auto skip_digits = [&] { return skip("0123456789", word.size()); };
  skip("-", 1);
  if ((!skip("0", 1) && !skip_digits()) || (skip(".", 1) && !skip_digits())) {
    return false;
  }
  if (skip("eE", 1)) {
    skip("+-", 1);
    return skip_digits() && word.empty();
  }
  return word.empty();
}

bool is_value(std::string_view word) {
  return word == "true" || word == "false" || word == "null" || is_number(word);
}

}  // namespace

void JsonArraySplitter::write(std::string_view text, std::string& lines) {
  for (auto at = text.begin(); at != text.end() && !has_failed();) {
    if (expected_ == Expected::string && is_plain_in_string(*at)) {
      const auto end = std::find_if(at, text.end(), [](char c) { return !is_plain_in_string(c); });
      lines.append(at, end);
      at = end;
    } else {
      take(*at++, lines);
    }
  }
}

void JsonArraySplitter::take(char c, std::string& lines) {
  if (expected_ == Expected::string || expected_ == Expected::escaped) {
    lines += c;
    expected_ = static_cast<unsigned char>(c) < ' ' ? Expected::failed
                : expected_ == Expected::escaped    ? Expected::string
                : c == '"'                          ? after_string_
                                                    : Expected::escaped;
    return;
  }
  if (expected_ == Expected::word && is_word_character(c)) {
    lines += c;
    if (word_.size() < 2 || !is_digit(c) || !std::all_of(word_.end() - 2, word_.end(), is_digit)) {
      word_ += c;
    }
    expected_ = word_.size() <= kMaxWordBytes ? Expected::word : Expected::failed;
    return;
  }
  if (expected_ == Expected::word) {
    expected_ = is_value(word_) ? Expected::comma_or_end : Expected::failed;
  }
  const bool is_blank = c == ' ' || c == '\t';
  is_indentation_ = c == '\n' || c == '\r' || (is_indentation_ && is_blank);
  if (is_blank || is_indentation_) {
    lines.append(closers_.size() > 1 && !is_indentation_ ? 1 : 0, c);
    return;
  }
  const bool ends_element = closers_.size() == 1 && expected_ == Expected::comma_or_end;
  const bool was_inside = !closers_.empty();
  expected_ = after_mark(c);
  if (ends_element) {
    lines += '\n';
  } else if (was_inside && !closers_.empty()) {
    lines += c;
  }
}

// `c` is no blank, and lies outside any token.
JsonArraySplitter::Expected JsonArraySplitter::after_mark(char c) {
  const bool may_end = expected_ == Expected::value_or_end || expected_ == Expected::key_or_end ||
                       expected_ == Expected::comma_or_end;
  if (may_end && c == closers_.back()) {
    closers_.pop_back();
    return closers_.empty() ? Expected::nothing : Expected::comma_or_end;
  }
  switch (expected_) {
    case Expected::array:
      if (c == '[' && (word_.empty() || word_ == kByteOrderMark)) {
        return after_value_start(c);
      }
      word_ += c;
      return kByteOrderMark.starts_with(word_) ? Expected::array : Expected::failed;
    case Expected::value:
    case Expected::value_or_end:
      return after_value_start(c);
    case Expected::key:
    case Expected::key_or_end:
      after_string_ = Expected::colon;
      return c == '"' ? Expected::string : Expected::failed;
    case Expected::colon:
      return c == ':' ? Expected::value : Expected::failed;
    case Expected::comma_or_end:
      return c != ',' ? Expected::failed : closers_.back() == ']' ? Expected::value : Expected::key;
    default:
      return Expected::failed;
  }
}

JsonArraySplitter::Expected JsonArraySplitter::after_value_start(char c) {
  if ((c == '[' || c == '{') && closers_.size() < kMaxDepth) {
    closers_ += c == '[' ? ']' : '}';
    return c == '[' ? Expected::value_or_end : Expected::key_or_end;
  }
  if (c == '"') {
    after_string_ = Expected::comma_or_end;
    return Expected::string;
  }
  word_ = c;
  return is_word_character(c) ? Expected::word : Expected::failed;
}

}  // namespace huff::api
