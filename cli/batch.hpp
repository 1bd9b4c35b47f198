#pragma once

#include "arguments/arguments.hpp"

namespace huff::cli {

// Runs the command on each input, and returns the exit status. It reports an input's failure and
// goes on; it throws what leaves no output to go on with.
int run_batch(const Arguments& arguments);

}  // namespace huff::cli
