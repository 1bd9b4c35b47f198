#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

#include <huff/lines.hpp>

// Text as lines, each of which ends with its line feed.
namespace huff::grep {

constexpr std::size_t kNowhere = std::string_view::npos;

inline std::span<const std::byte> as_bytes(std::string_view text) {
  return std::as_bytes(std::span(text));
}

inline std::size_t line_feeds_in(std::string_view text) {
  return count_lines(as_bytes(text)).line_feeds;
}

// Where the line starts in which `at` lies.
inline std::size_t line_start(std::string_view text, std::size_t at) {
  const void* const line_feed = at == 0 ? nullptr : memrchr(text.data(), '\n', at);
  return line_feed == nullptr ? 0 : static_cast<const char*>(line_feed) + 1 - text.data();
}

// Removes up to `count` lines from the front of `text` and returns them. `count` is then their
// number.
inline std::string_view take_first_lines(std::string_view& text, std::uint64_t& count) {
  std::size_t end = 0;
  std::uint64_t taken = 0;
  for (; taken < count && end < text.size(); ++taken) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  }
  count = taken;
  const std::string_view lines = text.substr(0, end);
  text.remove_prefix(end);
  return lines;
}

inline std::string_view last_lines(std::string_view text, std::uint64_t count) {
  std::size_t start = text.size();
  for (; count != 0 && start != 0; --count) {
    start = line_start(text, start - 1);
  }
  return text.substr(start);
}

inline bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

}  // namespace huff::grep
