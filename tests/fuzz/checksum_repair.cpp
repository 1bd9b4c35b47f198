#include "checksum_repair.hpp"

#include <zlib.h>

#include <memory>

#include "formats/native/block_decoder.hpp"

namespace huff::fuzz {

void repair_native(Bytes& stream) try {
  using namespace native;
  std::span<Byte> rest(reinterpret_cast<Byte*>(stream.data()), stream.size());
  std::vector<Byte> content;
  while (rest.size() >= kStreamHeaderBytes + kEndMarkerBytes) {
    const std::size_t start_bytes = kStreamHeaderBytes + (rest[5] != 0 ? kPermissionBytes : 0);
    std::uint32_t headers_crc = crc32c(0, rest.first(start_bytes));
    std::uint32_t content_crc = 0;
    rest = rest.subspan(start_bytes);
    while (rest.size() >= header_bytes(BlockType::typed) && rest[0] != 0) {
      BlockHeader header = read_block_header(rest.data());
      const std::size_t size_bytes = header_bytes(header.type);
      if (size_bytes + header.payload_bytes > rest.size()) {
        return;
      }
      content.resize(header.content_bytes);
      decode_block(header, rest.subspan(size_bytes), content.data());
      header.content_crc = content_crc = crc32c(content_crc, content);
      write_block_header(header, rest.data());
      headers_crc = crc32c(headers_crc, rest.first(size_bytes));
      rest = rest.subspan(size_bytes + header.payload_bytes);
    }
    if (rest.size() < kEndMarkerBytes) {
      return;
    }
    write_little_endian(headers_crc, 4, &rest[1]);
    rest = rest.subspan(kEndMarkerBytes);
  }
} catch (const std::runtime_error&) {
  // The decoder under test must refuse this block, whatever its checksum.
}

std::optional<Bytes> repair_gzip(Bytes& file, std::size_t max_size_bytes) {
  z_stream zlib{};
  inflateInit2(&zlib, 15 + 16);
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&zlib, inflateEnd);
  Bytes content(max_size_bytes);
  zlib.next_in = reinterpret_cast<Bytef*>(file.data());
  zlib.avail_in = file.size();
  zlib.next_out = reinterpret_cast<Bytef*>(content.data());
  zlib.avail_out = content.size();
  do {
    inflateReset(&zlib);
    // These bits of data_type say that zlib has stopped after the last block, before the trailer.
    constexpr int kAfterLastBlock = 128 | 64;
    do {
      if (inflate(&zlib, Z_BLOCK) != Z_OK) {
        return std::nullopt;
      }
    } while ((zlib.data_type & kAfterLastBlock) != kAfterLastBlock);
    if (zlib.avail_in >= 8) {
      native::write_little_endian(zlib.adler, 4, zlib.next_in);
      native::write_little_endian(zlib.total_out, 4, zlib.next_in + 4);
    }
    if (inflate(&zlib, Z_FINISH) != Z_STREAM_END) {
      return std::nullopt;
    }
  } while (zlib.avail_in != 0);
  content.resize(content.size() - zlib.avail_out);
  return content;
}

}  // namespace huff::fuzz
