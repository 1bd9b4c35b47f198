#pragma once

#include <cstdint>

#include <nlohmann/json.hpp>

#include <huff/analysis.hpp>

// What both programs say about an input. It lives apart because the library has no JSON.
namespace huff::report {

// The space saving to two decimals, or null for an empty original.
nlohmann::ordered_json saving_json(std::uint64_t original_bytes, std::uint64_t compressed_bytes);

// The reply of POST /stats and the output of `huff stats`. Bits have four decimals and savings
// two. A format that cannot hold the input has nulls, and so has the saving of an empty input.
nlohmann::ordered_json to_json(const Analysis& analysis);

}  // namespace huff::report
