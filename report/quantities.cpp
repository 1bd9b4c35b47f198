#include "quantities.hpp"

#include <strings.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <span>
#include <string>

namespace huff::report {
namespace {

struct Unit {
  const char* name;
  double factor;
};

constexpr Unit kSizeUnits[] = {{"", 1},       {"B", 1},        {"K", 0x1p10}, {"KiB", 0x1p10},
                               {"M", 0x1p20}, {"MiB", 0x1p20}, {"G", 0x1p30}, {"GiB", 0x1p30},
                               {"T", 0x1p40}, {"TiB", 0x1p40}};
constexpr Unit kTimeUnits[] = {{"ms", 1}, {"s", 1e3}, {"m", 60e3}, {"h", 3600e3}, {"d", 86400e3}};

std::optional<std::uint64_t> parse_with_unit(std::string_view text, std::span<const Unit> units,
                                             std::uint64_t most) {
  const std::string number(text.substr(0, text.find_first_not_of("0123456789.")));
  text.remove_prefix(std::min(text.find_first_not_of(" \t", number.size()), text.size()));
  text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  char* end = nullptr;
  const long double value = std::strtold(number.c_str(), &end);  // Exact for any 64-bit number.
  for (const Unit& unit : units) {
    const long double amount = std::round(value * unit.factor);
    if (!number.empty() && *end == '\0' && amount <= most &&
        text.size() == std::strlen(unit.name) &&
        strncasecmp(text.data(), unit.name, text.size()) == 0) {
      return static_cast<std::uint64_t>(amount);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::uint64_t> parse_size(std::string_view text) {
  return parse_with_unit(text, kSizeUnits, UINT64_MAX);
}

std::optional<std::chrono::milliseconds> parse_duration(std::string_view text) {
  constexpr std::chrono::milliseconds kCentury = std::chrono::years(100);
  // To many "6M" means months. As minutes, --archive-keep would remove all but the newest files.
  if (text.find('M') != std::string_view::npos &&
      text.find_first_of("sS") == std::string_view::npos) {
    return std::nullopt;
  }
  const auto count = text == "0" ? 0 : parse_with_unit(text, kTimeUnits, kCentury.count());
  return count ? std::optional(std::chrono::milliseconds(*count)) : std::nullopt;
}

}  // namespace huff::report
