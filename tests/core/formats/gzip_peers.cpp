#include "gzip_peers.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace huff::test {
namespace {

constexpr int kGzipWindow = 16 + MAX_WBITS;

void connect(z_stream& stream, Bytes& in, Bytes& out) {
  stream.next_in = reinterpret_cast<Bytef*>(in.data());
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = out.size();
}

}  // namespace

Bytes zlib_encoded(Bytes plain, int level, int strategy, gz_header* header) {
  z_stream stream{};
  deflateInit2(&stream, level, Z_DEFLATED, kGzipWindow, 8, strategy);
  deflateSetHeader(&stream, header);
  Bytes packed(plain.size() * 2 + 1000);
  connect(stream, plain, packed);
  EXPECT_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

std::optional<Bytes> zlib_decoded(Bytes packed, std::size_t capacity_bytes) {
  z_stream stream{};
  inflateInit2(&stream, kGzipWindow);
  Bytes plain(capacity_bytes + 1);
  connect(stream, packed, plain);
  const bool valid = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_in == 0;
  plain.resize(stream.total_out);
  inflateEnd(&stream);
  return valid ? std::optional(plain) : std::nullopt;
}

Bytes repetitive_bytes(std::size_t size_bytes, std::uint32_t seed) {
  Bytes bytes = skewed_bytes(size_bytes, seed);
  std::mt19937 random(seed);
  for (std::size_t i = 20; i < size_bytes; i += random() % 30) {
    const std::size_t distance = 1 + random() % std::min<std::size_t>(i, 32'768);
    for (const std::size_t end = std::min(size_bytes, i + 1 + random() % 40); i < end; ++i) {
      bytes[i] = bytes[i - distance];
    }
  }
  return bytes;
}

}  // namespace huff::test
