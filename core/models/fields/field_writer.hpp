#pragma once

#include <cstddef>

#include "entropy/payload_writer.hpp"
#include "models/fields/scanner.hpp"

namespace huff::native::fields {

// Writes the payload of a field block for the start of `text`: all of it, unless that has too many
// fields. Returns how much it took, or 0 if the text has no templates. `level` is at least 3.
std::size_t write_block(Bytes text, Syntax syntax, int level, PayloadWriter& out);

}  // namespace huff::native::fields
