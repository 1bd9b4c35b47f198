#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace huff::api {

// Turns a JSON array into lines, piece by piece: one for each element, which keeps its bytes but
// for line breaks and the blanks that follow them. It also checks the syntax, since a line of a log
// may well start with a bracket. Only the end tells whether the lines were right.
class JsonArraySplitter {
 public:
  static constexpr std::size_t kMaxDepth = 10'000;

  // Appends to `lines` at most one byte for each of `text`.
  void write(std::string_view text, std::string& lines);

  // Whether the text so far is exactly one array, and whether it can no longer become that.
  [[nodiscard]] bool is_whole() const { return expected_ == Expected::nothing; }
  [[nodiscard]] bool has_failed() const { return expected_ == Expected::failed; }

 private:
  enum class Expected {
    array,
    value,
    value_or_end,
    key,
    key_or_end,
    colon,
    comma_or_end,
    nothing,
    // Within a token.
    string,
    escaped,
    word,  // A number, true, false or null.
    failed,
  };

  void take(char c, std::string& lines);
  [[nodiscard]] Expected after_mark(char c);
  [[nodiscard]] Expected after_value_start(char c);

  Expected expected_ = Expected::array;
  Expected after_string_ = Expected::comma_or_end;
  std::string closers_;  // Of the open arrays and objects.
  std::string word_;     // With each run of digits cut to two.
  bool is_indentation_ = false;
};

}  // namespace huff::api
