#pragma once

#include "arguments.hpp"

namespace huff::cli {

// Throws UsageError, huff::Error and std::system_error.
void run(const Arguments& arguments);

}  // namespace huff::cli
