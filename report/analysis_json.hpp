#pragma once

#include <cstdint>
#include <optional>

#include <nlohmann/json.hpp>

#include <huff/analysis.hpp>

// What both programs say about an input. It lives apart because the library has no JSON.
namespace huff::report {

// The space saving to two decimals, or null for an empty original.
nlohmann::ordered_json saving_json(std::uint64_t original_bytes, std::uint64_t compressed_bytes);

// zstd's level for a user who named `level`, or none: the one that an encode would then use.
int zstd_level_for(std::optional<int> level);

// Unset for a format that was not tried, or that cannot hold the input.
std::optional<std::uint64_t> size_in(const Analysis& analysis, Format format);

// Bits have four decimals and savings two.
nlohmann::ordered_json to_json(const Analysis& analysis);

}  // namespace huff::report
