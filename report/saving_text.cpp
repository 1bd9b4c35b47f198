#include "saving_text.hpp"

#include <array>
#include <charconv>

#include <huff/analysis.hpp>

namespace huff::report {

std::optional<std::string> saving_text(std::uint64_t original_bytes,
                                       std::uint64_t compressed_bytes) {
  const std::optional<double> saving = space_saving(original_bytes, compressed_bytes);
  if (!saving) {
    return std::nullopt;
  }
  std::array<char, 32> digits{};  // A saving lies between -100 * 2^64 and 100.
  char* end = std::to_chars(digits.begin(), digits.end(), *saving, std::chars_format::fixed, 2).ptr;
  const std::string text(digits.begin(), end);
  return text == "-0.00" ? "0.00" : text;
}

}  // namespace huff::report
