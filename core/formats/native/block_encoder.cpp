#include "formats/native/block_encoder.hpp"

#include <algorithm>
#include <array>

#include "formats/native/entropy/block_cuts.hpp"
#include "formats/native/entropy/plane_encoder.hpp"
#include "formats/native/entropy/scratch.hpp"
#include "formats/native/numbers/element_choice.hpp"

namespace huff::native {
namespace {

constexpr std::size_t kPlainHeaderBytes = header_bytes(BlockType::stored);
constexpr std::size_t kTypedHeaderBytes = header_bytes(BlockType::typed);

static_assert(kChunkSlackBytes >= kPlaneSlackBytes + BlockCuts::kMaxPieces * kPlainHeaderBytes);
static_assert(kChunkSlackBytes >= kPlaneSlackBytes + kTypedHeaderBytes + kernels::kWordBytes);

// Puts the header in front of a payload that is already written, and returns the block's size.
std::size_t seal(BlockHeader header, Bytes content, StreamCrcs& crcs, Byte* out) {
  header.content_bytes = content.size();
  header.content_crc = crcs.content = crc32c(crcs.content, content);
  write_block_header(header, out);
  crcs.headers = crc32c(crcs.headers, {out, header_bytes(header.type)});
  return header_bytes(header.type) + header.payload_bytes;
}

std::size_t write_typed(Bytes chunk, const Layout& layout, StreamCrcs& crcs, Byte* out) {
  const std::size_t elements = layout.elements(chunk.size());
  const Bytes lead = chunk.first(layout.lead_bytes());
  const Bytes tail = chunk.subspan(lead.size() + elements * layout.type.width_bytes);
  Byte* const payload = out + kTypedHeaderBytes;
  Byte* end = std::copy(tail.begin(), tail.end(), std::copy(lead.begin(), lead.end(), payload));

  Scratch& scratch = per_thread<Scratch>();
  std::array<Byte*, kernels::kWordBytes> planes{};
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    planes[i] = scratch.plane(i, elements);
  }
  kernels::active().split_planes(&chunk[lead.size()], elements, layout.type, planes.data());
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    const Bytes plane(planes[i], elements);
    const CodedPlane coded = encode_plane(plane, Sample::of(plane), end + 1);
    *end = static_cast<Byte>(coded.type);
    end += 1 + coded.size_bytes;
  }
  const auto payload_bytes = static_cast<std::size_t>(end - payload);
  return seal({BlockType::typed, 0, payload_bytes, 0, layout}, chunk, crcs, out);
}

std::size_t write_plain(Bytes chunk, StreamCrcs& crcs, Byte* out) {
  std::size_t size_bytes = 0;
  const BlockCuts cuts(chunk);
  for (const BlockCuts::Piece& piece : cuts.pieces()) {
    Byte* block = out + size_bytes;
    const CodedPlane coded =
        encode_plane(piece.bytes, Sample(piece.sample), block + kPlainHeaderBytes);
    size_bytes += seal({coded.type, 0, coded.size_bytes, 0, {}}, piece.bytes, crcs, block);
  }
  return size_bytes;
}

}  // namespace

std::size_t encode_chunk(Bytes chunk, Element element, StreamCrcs& crcs, Byte* out) {
  const StreamCrcs crcs_before = crcs;
  const std::optional<Layout> layout = choose_layout(chunk, element);
  const std::size_t size_bytes =
      layout ? write_typed(chunk, *layout, crcs, out) : write_plain(chunk, crcs, out);
  if (size_bytes <= kPlainHeaderBytes + chunk.size()) {
    return size_bytes;
  }
  // Planes or cuts did not earn their headers.
  crcs = crcs_before;
  std::copy(chunk.begin(), chunk.end(), out + kPlainHeaderBytes);
  return seal({BlockType::stored, 0, chunk.size(), 0, {}}, chunk, crcs, out);
}

}  // namespace huff::native
