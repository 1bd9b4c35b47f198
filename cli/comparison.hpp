#pragma once

#include "arguments/arguments.hpp"
#include "files/input.hpp"

// Reads regular files again from their start, to learn what may be removed or replaced.
namespace huff::cli {

// Whether `coded` is in the format of `arguments`, and decodes to what they make of `input`.
// Without -f, an input that is converted must have a checksum for that.
bool holds_content_of(const Arguments& arguments, const Input& coded, const Input& input);

// Whether the file holds the bytes of -D, plain or compressed. Only the bytes tell, since the
// dictionary may have come through a pipe.
bool holds_dictionary(const Arguments& arguments, const Input& file);

}  // namespace huff::cli
