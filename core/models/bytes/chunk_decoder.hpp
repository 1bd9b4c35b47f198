#pragma once

#include "models/model.hpp"

namespace huff::native {

// A stored, run or Huffman block, which is one plane.
void read_plain(PayloadReader& in, const BlockTarget& target);
// A typed block, which has a plane for each byte of its elements.
void read_typed(PayloadReader& in, const BlockTarget& target);

}  // namespace huff::native
