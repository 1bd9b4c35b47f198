#pragma once

#include <cstddef>
#include <cstdint>

#include <huff/options.hpp>

#include "models/block_writer.hpp"

namespace huff::native {

// encode_segment needs this many bytes beyond the content's own size: a header for each block, and
// what the last block's coder writes past its end.
inline constexpr std::size_t kSegmentSlackBytes = 2560;

class History;

// Where blocks stand. A model's own type may not stand within it, so nesting always ends.
enum class Nesting {
  none,       // In a segment of the stream.
  inner,      // In a patch, a differences block or a swapped block.
  in_fields,  // In a field block, which may itself be inner.
};

struct SegmentJob {
  Workspace& workspace;
  Bytes content;  // 1 to kMaxLargeSegmentBytes bytes.
  int level;
  Element element = Element::automatic;  // At most kMaxElementBytes, and at level 0 has_planes().
  Nesting nesting = Nesting::none;
  const History* history = nullptr;  // The stream's dictionary, if it has one,
  std::uint64_t offset_bytes = 0;    // and where in the stream the content stands.
  // Where the content changes its kind, ascending. A block ends at each.
  std::span<const std::size_t> cuts = {};
};

// Writes the content as blocks, which depend on the job alone.
CodedSegment encode_segment(const SegmentJob& job, Byte* out);

}  // namespace huff::native
