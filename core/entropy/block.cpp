#include "entropy/block.hpp"

#include <bit>
#include <string>

namespace huff::native {

using kernels::Transform;

Layout Layout::parse(Byte byte, std::size_t block_bytes) {
  const Layout layout{{1U << (byte & 3), static_cast<Transform>(byte >> 5)}, byte >> 2 & 7U};
  if (layout.type.width_bytes == 1 || layout.type.transform > Transform::delta) {
    throw UnknownFeature("element layout " + std::to_string(byte));
  }
  if (layout.offset_bytes >= layout.type.width_bytes) {
    throw Damage("its element offset is not below the element's width");
  }
  if (block_bytes < layout.lead_bytes() + layout.type.width_bytes) {
    throw Damage("it is typed but holds no element");
  }
  return layout;
}

Byte Layout::to_byte() const {
  return static_cast<Byte>(std::countr_zero(type.width_bytes) | offset_bytes << 2 |
                           static_cast<unsigned>(type.transform) << 5);
}

}  // namespace huff::native
