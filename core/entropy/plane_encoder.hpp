#pragma once

#include <cstddef>

#include "engine/workspace.hpp"
#include "entropy/code_table.hpp"
#include "entropy/sample.hpp"

namespace huff::native {

// encode_plane may write this much past the plane's own size.
inline constexpr std::size_t kPlaneSlackBytes = kMaxTableBytes + kernels::kSlackBytes;

struct CodedPlane {
  BlockType type;
  std::size_t size_bytes;  // At most the plane's own.
};

// Writes `plane`, which is not empty, as the smallest of stored, a run and Huffman.
CodedPlane encode_plane(Workspace& workspace, Bytes plane, Sample&& sample, Byte* out);

}  // namespace huff::native
