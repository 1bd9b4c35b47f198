#define ZLIB_CONST
#include <isa-l/igzip_lib.h>
#include <libdeflate.h>
#include <zlib.h>

#include <cstdint>
#include <memory>

#include "peers/peers.hpp"

namespace huff::bench {
namespace {

// zlib's and ISA-L's streams name these members alike.
template <typename Stream>
void point_at(Stream& stream, In in, Out out) {
  stream.next_in = const_cast<std::uint8_t*>(reinterpret_cast<const std::uint8_t*>(in.data()));
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<std::uint8_t*>(out.data());
  stream.avail_out = out.size();
}

std::shared_ptr<z_stream> zlib_stream(int (*end)(z_stream*)) {
  return {new z_stream{}, [end](z_stream* stream) {
            end(stream);
            delete stream;
          }};
}

std::size_t zlib_run(z_stream& stream, int (*call)(z_stream*, int), In in, Out out) {
  point_at(stream, in, out);
  const int status = call(&stream, Z_FINISH);
  return checked(status == Z_STREAM_END, stream.total_out, "zlib");
}

}  // namespace

Calls zlib(int level) {
  constexpr int kGzipWindow = 15 + 16;
  constexpr int kDefaultMemoryLevel = 8;
  const auto encoder = zlib_stream(deflateEnd);
  const auto decoder = zlib_stream(inflateEnd);
  deflateInit2(encoder.get(), level == 0 ? Z_DEFAULT_COMPRESSION : level, Z_DEFLATED, kGzipWindow,
               kDefaultMemoryLevel, level == 0 ? Z_HUFFMAN_ONLY : Z_DEFAULT_STRATEGY);
  inflateInit2(decoder.get(), kGzipWindow);
  return {[=](In in, Out out) {
            deflateReset(encoder.get());
            return zlib_run(*encoder, deflate, in, out);
          },
          [=](In in, Out out) {
            inflateReset(decoder.get());
            return zlib_run(*decoder, inflate, in, out);
          }};
}

Calls libdeflate(int level) {
  const std::shared_ptr<libdeflate_compressor> encoder(libdeflate_alloc_compressor(level),
                                                       libdeflate_free_compressor);
  const std::shared_ptr<libdeflate_decompressor> decoder(libdeflate_alloc_decompressor(),
                                                         libdeflate_free_decompressor);
  return {[=](In in, Out out) {
            const std::size_t size_bytes = libdeflate_gzip_compress(
                encoder.get(), in.data(), in.size(), out.data(), out.size());
            return checked(size_bytes != 0, size_bytes, "libdeflate");
          },
          [=](In in, Out out) {
            const libdeflate_result result = libdeflate_gzip_decompress(
                decoder.get(), in.data(), in.size(), out.data(), out.size(), nullptr);
            return checked(result == LIBDEFLATE_SUCCESS, out.size(), "libdeflate");
          }};
}

Calls isal(int level) {
  const auto encoder = std::make_shared<isal_zstream>();
  const auto decoder = std::make_shared<inflate_state>();
  const auto memory = std::make_shared<std::vector<std::uint8_t>>(
      level == 1 ? ISAL_DEF_LVL1_DEFAULT : ISAL_DEF_LVL3_DEFAULT);
  return {[=](In in, Out out) {
            isal_deflate_stateless_init(encoder.get());
            encoder->level = level;
            encoder->level_buf = memory->data();
            encoder->level_buf_size = memory->size();
            encoder->gzip_flag = IGZIP_GZIP;
            encoder->end_of_stream = 1;
            point_at(*encoder, in, out);
            const int status = isal_deflate_stateless(encoder.get());
            return checked(status == COMP_OK, encoder->total_out, "ISA-L");
          },
          [=](In in, Out out) {
            isal_inflate_init(decoder.get());
            decoder->crc_flag = ISAL_GZIP;
            point_at(*decoder, in, out);
            const int status = isal_inflate_stateless(decoder.get());
            return checked(status == ISAL_DECOMP_OK, decoder->total_out, "ISA-L");
          }};
}

}  // namespace huff::bench
