#include <api/quantities.hpp>

#include <charconv>
#include <cmath>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>

#include <api/text.hpp>

namespace huff::api {
namespace {

struct Unit {
  std::string_view name;
  double factor;
};

constexpr Unit kSizeUnits[] = {{"", 1},         {"B", 1},        {"KiB", 0x1p10},
                               {"MiB", 0x1p20}, {"GiB", 0x1p30}, {"TiB", 0x1p40}};
constexpr Unit kTimeUnits[] = {{"ms", 1}, {"s", 1e3}, {"m", 60e3}, {"h", 3600e3}};

// Both are far from overflowing any sum they take part in, and a double is exact up to them.
constexpr double kMaxSizeBytes = 0x1p50;
constexpr double kMaxMilliseconds = 365 * 24 * 3600e3;

std::optional<std::uint64_t> parse_with_unit(std::string_view text, std::span<const Unit> units,
                                             double most) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789."));
  double value = 0;
  const auto [end, error] = std::from_chars(number.begin(), number.end(), value);
  if (error != std::errc() || end != number.end()) {
    return std::nullopt;
  }
  const std::string_view unit_name = trimmed(text.substr(number.size()));
  for (const Unit& unit : units) {
    if (equals_ignoring_case(unit_name, unit.name) && value * unit.factor <= most) {
      return std::llround(value * unit.factor);
    }
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || value < least || value > most) {
    throw std::invalid_argument("a whole number from " + std::to_string(least) + " to " +
                                std::to_string(most));
  }
  return value;
}

std::uint64_t parse_size(std::string_view text) {
  if (const auto size_bytes = parse_with_unit(text, kSizeUnits, kMaxSizeBytes)) {
    return *size_bytes;
  }
  throw std::invalid_argument("a size such as 4096, 64KiB, 256MiB or 8GiB, up to 1024TiB");
}

std::chrono::milliseconds parse_duration(std::string_view text) {
  if (text == "0") {
    return {};
  }
  if (const auto milliseconds = parse_with_unit(text, kTimeUnits, kMaxMilliseconds)) {
    return std::chrono::milliseconds(*milliseconds);
  }
  throw std::invalid_argument("a duration such as 250ms, 10s or 2m, up to a year");
}

}  // namespace huff::api
