#include "models/bytes/chunk_encoder.hpp"

#include <algorithm>

#include "entropy/plane_buffers.hpp"
#include "entropy/plane_encoder.hpp"
#include "models/bytes/block_cuts.hpp"
#include "models/bytes/element_choice.hpp"

namespace huff::native {
namespace {

static_assert(CodedChunk::kMaxBlocks >= BlockCuts::kMaxParts);
static_assert(kChunkSlackBytes >= kPlaneSlackBytes + BlockCuts::kMaxParts * kMaxBlockHeaderBytes);
static_assert(kChunkSlackBytes >=
              kPlaneSlackBytes + kMaxBlockHeaderBytes + 1 + kernels::kWordBytes);

}  // namespace

Block encode_typed(Workspace& workspace, Bytes chunk, const Layout& layout, Byte* payload) {
  const std::size_t elements = layout.elements(chunk.size());
  const Bytes lead = chunk.first(layout.lead_bytes());
  const Bytes tail = chunk.subspan(lead.size() + elements * layout.type.width_bytes);
  *payload = layout.to_byte();
  Byte* end = std::copy(tail.begin(), tail.end(), std::copy(lead.begin(), lead.end(), payload + 1));

  const PlaneBuffers planes(workspace, elements, layout.type.width_bytes);
  kernels::active().split_planes(&chunk[lead.size()], elements, layout.type, planes.at.data());
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    const Bytes plane(planes.at[i], elements);
    const CodedPlane coded = encode_plane(workspace, plane, Sample::of(plane), end + 1);
    *end = static_cast<Byte>(coded.type);
    end += 1 + coded.size_bytes;
  }
  return {BlockType::typed, chunk.size(), static_cast<std::size_t>(end - payload)};
}

CodedChunk encode_chunk(Workspace& workspace, Bytes chunk, Element element,
                        std::size_t header_bytes, Byte* out) {
  CodedChunk coded;
  Byte* payload = out + header_bytes;
  const auto add = [&](const Block& block) {
    coded.blocks[coded.count++] = block;
    payload += block.payload_bytes + header_bytes;
  };
  if (const std::optional<Layout> layout = choose_layout(chunk, element)) {
    add(encode_typed(workspace, chunk, *layout, payload));
  } else {
    const BlockCuts cuts(chunk);
    for (const BlockCuts::Part& part : cuts.parts()) {
      const CodedPlane plane = encode_plane(workspace, part.bytes, Sample(part.sample), payload);
      add({plane.type, part.bytes.size(), plane.size_bytes});
    }
  }
  if (static_cast<std::size_t>(payload - out) > chunk.size() + 2 * header_bytes) {
    // Planes or cuts did not earn their headers.
    std::copy(chunk.begin(), chunk.end(), out + header_bytes);
    coded.blocks[0] = {BlockType::stored, chunk.size(), chunk.size()};
    coded.count = 1;
  }
  return coded;
}

}  // namespace huff::native
