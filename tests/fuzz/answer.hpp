#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <api/request.hpp>

#include "targets.hpp"

namespace huff::fuzz {

// The server's --max-size.
inline constexpr std::size_t kMaxPayloadBytes = 100'000;

// Hands a request to the routes, its body `write_bytes` at a time. Returns the body of a 200, and
// nothing for a refusal: which fault of several is met first may depend on how the body is cut.
std::optional<std::string> answer(const api::Request& request, Input body, std::size_t write_bytes);

}  // namespace huff::fuzz
