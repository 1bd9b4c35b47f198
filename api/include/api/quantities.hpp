#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

// Numbers as operators type them. Each throws std::invalid_argument that says what it expects.
// CLI11's size parser would also take "8GB" and "-1", and its units round to six digits.
namespace huff::api {

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most);

// "4096", "64KiB", "1.5GiB". At most 1024 TiB.
std::uint64_t parse_size(std::string_view text);

// "0", "250ms", "1.5s", "2m". At most a year.
std::chrono::milliseconds parse_duration(std::string_view text);

}  // namespace huff::api
