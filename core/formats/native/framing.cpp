#include "formats/native/framing.hpp"

#include <isa-l/crc.h>

#include <bit>
#include <cstring>
#include <string>

#include "formats/after_isal.hpp"

namespace huff::native {
namespace {

using kernels::Transform;

Byte layout_byte(const Layout& layout) {
  return static_cast<Byte>(std::countr_zero(layout.type.width_bytes) | layout.offset_bytes << 2 |
                           static_cast<unsigned>(layout.type.transform) << 5);
}

Layout parse_layout(Byte byte) {
  const Layout layout{{1U << (byte & 3), static_cast<Transform>(byte >> 5)}, byte >> 2 & 7U};
  if (layout.type.width_bytes == 1 || layout.type.transform > Transform::delta) {
    throw UnknownFeature("element layout " + std::to_string(byte));
  }
  if (layout.offset_bytes >= layout.type.width_bytes) {
    throw Damage("its element offset is not below the element's width");
  }
  return layout;
}

}  // namespace

void write_block_header(const BlockHeader& header, Byte* out) {
  out[0] = static_cast<Byte>(header.type);
  write_little_endian(header.content_bytes - 1, 2, out + 1);
  write_little_endian(header.payload_bytes - 1, 2, out + 3);
  write_little_endian(header.content_crc, 4, out + 5);
  if (header.type == BlockType::typed) {
    out[9] = layout_byte(header.layout);
  }
}

BlockHeader read_block_header(const Byte* in) {
  BlockHeader header{.type = static_cast<BlockType>(in[0]),
                     .content_bytes = read_little_endian(in + 1, 2) + 1,
                     .payload_bytes = read_little_endian(in + 3, 2) + 1,
                     .content_crc = read_little_endian(in + 5, 4),
                     .layout = {}};
  if (header.payload_bytes > header.content_bytes) {
    throw Damage("its payload is larger than its content");
  }
  if (header.type == BlockType::typed) {
    header.layout = parse_layout(in[9]);
    if (header.content_bytes < header.layout.lead_bytes() + header.layout.type.width_bytes) {
      throw Damage("it is typed but holds no element");
    }
  }
  return header;
}

std::uint32_t crc32c(std::uint32_t crc, Bytes bytes) {
  // ISA-L only reads the buffer, and leaves both inversions to its caller.
  crc = ~crc32_iscsi(const_cast<Byte*>(bytes.data()), static_cast<int>(bytes.size()), ~crc);
  clear_upper_halves();
  return crc;
}

static_assert(std::endian::native == std::endian::little);

void write_little_endian(std::uint32_t value, std::size_t size_bytes, Byte* out) {
  std::memcpy(out, &value, size_bytes);
}

std::uint32_t read_little_endian(const Byte* in, std::size_t size_bytes) {
  std::uint32_t value = 0;
  std::memcpy(&value, in, size_bytes);
  return value;
}

}  // namespace huff::native
