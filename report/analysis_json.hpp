#pragma once

#include <nlohmann/json.hpp>

#include <huff/analysis.hpp>

// What both programs say about an input. It lives apart because the library has no JSON.
namespace huff::report {

// The reply of POST /stats and the output of `huff stats`. Bits have four decimals and savings
// two. A format that cannot hold the input has nulls, and so has the saving of an empty input.
nlohmann::ordered_json to_json(const Analysis& analysis);

}  // namespace huff::report
