#pragma once

#include <cstddef>

#include "engine/workspace.hpp"

// What matches would make of a text, without coding it.
namespace huff::native::fields {

// Whether most of `content` from `from` on has come before. A field block cannot refer to that.
bool repeats_earlier_content(Workspace& workspace, Bytes content, std::size_t from);

// Whether most of a short text repeats stretches on which its field block spends more than a match.
bool repeats_itself(Workspace& workspace, Bytes text, std::size_t payload_bytes);

// The size of `text` after a quick search, which had better be too low than too high. It is 0 for a
// short text. `payload_bytes` is the size of its field block. A quick estimate looks at half as
// much.
std::size_t estimate_matches(Workspace& workspace, Bytes text, std::size_t payload_bytes,
                             bool is_quick);

}  // namespace huff::native::fields
