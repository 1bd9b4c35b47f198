#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// The text of HTTP: ASCII, whatever the locale, and never trusted.
namespace huff::api {

inline std::string_view as_text(std::span<const std::byte> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline std::span<const std::byte> as_bytes(std::string_view text) {
  return std::as_bytes(std::span(text));
}

bool equals_ignoring_case(std::string_view left, std::string_view right);

// Without the blanks and line ends around it.
std::string_view trimmed(std::string_view text);

// Returns what precedes the first `separator`, and leaves what follows it in `text`. Without a
// separator it returns all and leaves nothing.
std::string_view take_until(std::string_view& text, char separator);

// "::1" for "[::1]:8080", and "a" for "a:80".
std::string_view without_port(std::string_view host);

// Some editors, and Windows' own programs, put it in front of UTF-8 text.
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

inline bool is_control(unsigned char c) { return c < ' ' || c == 0x7F; }

// Whether `c` is a letter, a digit or one of `others`.
bool is_alphanumeric_or(char c, std::string_view others);

// Whether `c` may stand in a field's name.
inline bool is_token_character(char c) { return is_alphanumeric_or(c, "!#$%&'*+-.^_`|~"); }

// Writes as %XX each byte that is not a letter, a digit or one of `kept`, which must have no %.
std::string percent_encoded(std::string_view bytes, std::string_view kept);

// Unset if a % lacks its two hexadecimal digits.
std::optional<std::string> percent_decoded(std::string_view text);

// A client's text for an error message: in quotes, short, and without control characters.
std::string excerpt(std::string_view text);

}  // namespace huff::api
