#pragma once

#include <cstddef>

#include "engine/workspace.hpp"
#include "models/fields/scanner.hpp"

namespace huff::native::fields {

struct BlockSizes {
  std::size_t content_bytes = 0;  // 0 if the text has no templates.
  std::size_t payload_bytes = 0;
  std::size_t quick_payload_bytes = 0;  // At level 3, which is never less.
};

// Writes the payload of a field block for the start of `text`: all of it, unless that has too many
// fields. `level` is at least 3, and `out` is a Buffer of the text's size.
BlockSizes write_block(Workspace& workspace, Bytes text, Syntax syntax, int level, Byte* out);

}  // namespace huff::native::fields
