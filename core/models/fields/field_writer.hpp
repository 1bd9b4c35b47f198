#pragma once

#include <cstddef>

#include "engine/workspace.hpp"
#include "entropy/block.hpp"
#include "models/fields/scanner.hpp"
#include "models/fields/tuning.hpp"

namespace huff::native::fields {

struct WrittenBlock {
  Block block{};  // Empty if the text has no templates, or too few fields to gain.
  std::size_t field_count = 0;
  bool is_regular = false;  // Nearly all of its fields follow each other by templates.
};

// Writes the payload of a field block for the start of `text`: all of it, unless that has too many
// fields. `out` has the text's size.
WrittenBlock write_block(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                         InnerLevels levels, Byte* out);

}  // namespace huff::native::fields
