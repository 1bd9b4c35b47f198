#pragma once

#include <cstddef>

#include <huff/options.hpp>

#include "models/block_writer.hpp"

namespace huff::native {

// encode_segment needs this many bytes beyond the content's own size: a header for each block, and
// what the last block's coder writes past its end.
inline constexpr std::size_t kSegmentSlackBytes = 2560;

// Writes 1 to kMaxLargeSegmentBytes bytes as blocks, which depend on the arguments alone.
// `level` is 1 to kMaxLevel, and `element` at most kMaxElementBytes.
CodedSegment encode_segment(Workspace& workspace, Bytes content, int level, Element element,
                            Byte* out);

}  // namespace huff::native
