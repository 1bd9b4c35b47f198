#include "formats/native/block_decoder.hpp"

#include <array>
#include <cstring>

#include "formats/native/entropy/plane_decoder.hpp"

namespace huff::native {
namespace {

void decode_typed(const Layout& layout, PayloadReader& payload, std::span<Byte> out) {
  const std::size_t elements = layout.elements(out.size());
  const std::size_t lead_bytes = layout.lead_bytes();
  const auto tail = out.subspan(lead_bytes + elements * layout.type.width_bytes);
  std::memcpy(out.data(), payload.take(lead_bytes), lead_bytes);
  std::memcpy(tail.data(), payload.take(tail.size()), tail.size());

  Scratch& scratch = per_thread<Scratch>();
  std::array<const Byte*, kernels::kWordBytes> planes{};
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    const auto type = static_cast<BlockType>(*payload.take(1));
    planes[i] = decode_plane(type, payload, elements, scratch.plane(i, elements));
  }
  kernels::active().join_planes(planes.data(), elements, layout.type, out.data() + lead_bytes);
}

}  // namespace

void decode_block(const BlockHeader& header, Bytes in, Byte* out) {
  PayloadReader payload(in, header.payload_bytes);
  if (header.type == BlockType::typed) {
    decode_typed(header.layout, payload, {out, header.content_bytes});
  } else if (const Byte* content = decode_plane(header.type, payload, header.content_bytes, out);
             content != out) {
    std::memcpy(out, content, header.content_bytes);
  }
  if (!payload.at_end()) {
    throw Damage("its payload goes on after its content is complete");
  }
}

}  // namespace huff::native
