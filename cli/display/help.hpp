#pragma once

#include <span>
#include <string>

#include "arguments/command_line.hpp"

namespace huff::cli {

// completion.bash reads the commands, the flags and their values from this.
std::string help_text(std::span<const Command* const> commands, const Command& command);

// The sections of the man page that stand before those of manual.roff.
std::string man_page_start(std::span<const Command* const> commands);

}  // namespace huff::cli
