#pragma once

#include <optional>

#include "engine/workspace.hpp"
#include "entropy/block.hpp"

namespace huff::native {

struct Alignment {
  std::size_t width_bytes;
  std::size_t offset_bytes;
};

// Where the numbers of a chunk lie, if most of its bytes are zero. Such data resembles itself at
// every lag, and a sample holds too few of its numbers, so this goes by which bytes are not zero.
std::optional<Alignment> align_sparse_numbers(Workspace& workspace, Bytes chunk);

}  // namespace huff::native
