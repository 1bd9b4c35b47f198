#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace huff::report {

// The space saving to two decimals, such as "-140.00", and never "-0.00". An empty original has
// none.
std::optional<std::string> saving_text(std::uint64_t original_bytes,
                                       std::uint64_t compressed_bytes);

}  // namespace huff::report
