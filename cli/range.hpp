#pragma once

#include "commands.hpp"
#include "transfer.hpp"

namespace huff::cli {

// Decodes the part of the original that lies in `range`.
Result run_range(Transfer& transfer, const DecodeOptions& options, Range range);

}  // namespace huff::cli
