#pragma once

#include "arguments/arguments.hpp"

namespace huff::cli {

// Each is defined in a file of this folder.
extern const Command kPlain, kEncode, kDecode, kGrep, kAppend, kStats, kTrain;

inline constexpr const Command* kCommands[] = {&kPlain,  &kEncode, &kDecode, &kGrep,
                                               &kAppend, &kStats,  &kTrain};

// Prints the table of -l, and returns the exit status.
int list(const Arguments& arguments);

}  // namespace huff::cli
