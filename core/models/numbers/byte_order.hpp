#pragma once

#include "models/model.hpp"

// The swapped block, which holds big-endian numbers. docs/internals/native-numbers.md specifies it.
namespace huff::native {

// As encode_segment(), but from level 3 on, the result is one swapped block if that is smaller.
CodedSegment encode_in_either_byte_order(Workspace& workspace, Bytes content, int level,
                                         Element element, Byte* out);

void read_swapped(PayloadReader& in, const BlockTarget& target);

}  // namespace huff::native
