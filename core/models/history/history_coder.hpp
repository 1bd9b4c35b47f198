#pragma once

#include <cstdint>

#include "models/segment_encoder.hpp"
#include "search/history.hpp"

namespace huff::native {

// As encode_segment(), for content that stands at `offset_bytes` of a stream with a dictionary.
CodedSegment encode_with_history(Workspace& workspace, Bytes content, int level, Element element,
                                 const History& history, std::uint64_t offset_bytes, Byte* out);

}  // namespace huff::native
