#include "models/bytes/chunk_decoder.hpp"

#include <array>
#include <cstring>

#include "entropy/plane_buffers.hpp"
#include "entropy/plane_decoder.hpp"

namespace huff::native {

void read_plain(PayloadReader& in, const BlockTarget& target) {
  const std::span<Byte> out = target.content();
  if (const Byte* content = decode_plane(target.block.type, in, out.size(), out.data());
      content != out.data()) {
    std::memcpy(out.data(), content, out.size());
  }
}

void read_typed(PayloadReader& in, const BlockTarget& target) {
  const std::span<Byte> out = target.content();
  const Layout layout = Layout::parse(*in.take(1), out.size());
  const std::size_t elements = layout.elements(out.size());
  const std::size_t lead_bytes = layout.lead_bytes();
  const auto tail = out.subspan(lead_bytes + elements * layout.type.width_bytes);
  std::memcpy(out.data(), in.take(lead_bytes), lead_bytes);
  std::memcpy(tail.data(), in.take(tail.size()), tail.size());

  const PlaneBuffers buffers(in.workspace(), elements, layout.type.width_bytes);
  std::array<const Byte*, kernels::kWordBytes> planes{};
  for (std::size_t i = 0; i < layout.type.width_bytes; ++i) {
    const auto type = static_cast<BlockType>(*in.take(1));
    planes[i] = decode_plane(type, in, elements, buffers.at[i]);
  }
  kernels::active().join_planes(planes.data(), elements, layout.type, out.data() + lead_bytes);
}

}  // namespace huff::native
