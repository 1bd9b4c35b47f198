#include "formats/native/segment_encoder.hpp"

#include <algorithm>

#include "formats/native/block_encoder.hpp"

namespace huff::native {

static_assert(kSegmentSlackBytes >=
              kChunkSlackBytes + kMaxSegmentBytes / kMaxBlockBytes * kBlockHeaderBytes);

CodedSegment encode_segment(Bytes content, int /*level*/, Element element, Byte* out) {
  RowWriter row(content, out);
  while (!row.rest().empty()) {
    row.add_chunk(std::min(row.rest().size(), kMaxBlockBytes),
                  has_planes(element) ? element : Element::automatic);
  }
  return row.finish();
}

}  // namespace huff::native
