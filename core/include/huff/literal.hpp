#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace huff {

constexpr char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 'a' - 'A') : c;
}

// Bytes to find in a text, with vectors.
class Literal {
 public:
  // `text` is not empty. Only the case of ASCII letters can be ignored.
  Literal(std::string text, bool ignores_case);

  // Where it first starts at or after `from`, or npos.
  [[nodiscard]] std::size_t find(std::string_view text, std::size_t from) const;

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] bool ignores_case() const { return ignores_case_; }

 private:
  // One of its bytes, which a byte of the text equals once that has `case_bit` set.
  struct Probe {
    std::size_t at;
    char byte;
    char case_bit;
  };

  template <typename Lanes>
  std::size_t find_with(std::string_view text, std::size_t from) const;
  [[nodiscard]] std::size_t agreeing_bytes(const char* start) const;
  [[nodiscard]] std::size_t find_in_linear_time(std::string_view text, std::size_t from) const;

  std::string text_;  // In lower case, if that is ignored.
  bool ignores_case_;
  std::array<Probe, 3> probes_{};
};

}  // namespace huff
