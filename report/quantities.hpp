#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

// Amounts as users type them, in any letter case. Each is unset for any other text, and for too
// large an amount. CLI11's size parser would also take "8GB" and "-1", and rounds to six digits.
namespace huff::report {

// "4096", "64KiB", "1.5G". Every unit is a power of 1024.
std::optional<std::uint64_t> parse_size(std::string_view text);

// "0", "250ms", "1.5s", "2m", "90d", up to a century.
std::optional<std::chrono::milliseconds> parse_duration(std::string_view text);

}  // namespace huff::report
