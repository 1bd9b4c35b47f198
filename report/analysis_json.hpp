#pragma once

#include <cstdint>
#include <optional>

#include <nlohmann/json.hpp>

#include <huff/analysis.hpp>

// What both programs say about an input. It lives apart because the library has no JSON.
namespace huff::report {

// The space saving to two decimals, or null for an empty original.
nlohmann::ordered_json saving_json(std::uint64_t original_bytes, std::uint64_t compressed_bytes);

// One member of "formats". A format that cannot hold the input has nulls.
nlohmann::ordered_json size_json(std::uint64_t original_bytes,
                                 std::optional<std::uint64_t> compressed_bytes);

// Bits have four decimals and savings two.
nlohmann::ordered_json to_json(const Analysis& analysis);

}  // namespace huff::report
