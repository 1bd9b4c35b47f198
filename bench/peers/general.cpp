#include <blosc.h>
#include <lz4.h>
#include <lz4hc.h>
#include <lzma.h>
#include <zstd.h>

// This header does not say that it is C.
extern "C" {
#include <libbz3.h>
}

#include <bit>
#include <memory>

#include "peers/peers.hpp"

namespace huff::bench {
namespace {

std::size_t zstd_checked(std::size_t result) {
  return checked(ZSTD_isError(result) == 0, result, "zstd");
}

std::size_t positive(int result, const char* library) {
  return checked(result > 0, result, library);
}

const char* chars(In in) { return reinterpret_cast<const char*>(in.data()); }
char* chars(Out out) { return reinterpret_cast<char*>(out.data()); }
const std::uint8_t* octets(In in) { return reinterpret_cast<const std::uint8_t*>(in.data()); }
std::uint8_t* octets(Out out) { return reinterpret_cast<std::uint8_t*>(out.data()); }
int length(In bytes) { return static_cast<int>(bytes.size()); }

}  // namespace

Calls zstd(int level, In dictionary) {
  const std::shared_ptr<ZSTD_CCtx> encoder(ZSTD_createCCtx(), ZSTD_freeCCtx);
  const std::shared_ptr<ZSTD_DCtx> decoder(ZSTD_createDCtx(), ZSTD_freeDCtx);
  ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_compressionLevel, level);
  ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_checksumFlag, 1);
  if (!dictionary.empty()) {
    // As with `zstd --patch-from`, all of a base stays in reach.
    const int window_bits = static_cast<int>(std::bit_width(2 * dictionary.size()));
    ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_windowLog, window_bits);
    // The contexts keep what they make of it.
    zstd_checked(ZSTD_CCtx_loadDictionary(encoder.get(), dictionary.data(), dictionary.size()));
    zstd_checked(ZSTD_DCtx_loadDictionary(decoder.get(), dictionary.data(), dictionary.size()));
  }
  return {[=](In in, Out out) {
            return zstd_checked(
                ZSTD_compress2(encoder.get(), out.data(), out.size(), in.data(), in.size()));
          },
          [=](In in, Out out) {
            return zstd_checked(
                ZSTD_decompressDCtx(decoder.get(), out.data(), out.size(), in.data(), in.size()));
          }};
}

Calls xz() {
  return {[](In in, Out out) {
            std::size_t size_bytes = 0;
            const lzma_ret result =
                lzma_easy_buffer_encode(9, LZMA_CHECK_CRC64, nullptr, octets(in), in.size(),
                                        octets(out), &size_bytes, out.size());
            return checked(result == LZMA_OK, size_bytes, "xz");
          },
          [](In in, Out out) {
            std::uint64_t limit_bytes = UINT64_MAX;
            std::size_t read_bytes = 0;
            std::size_t size_bytes = 0;
            const lzma_ret result =
                lzma_stream_buffer_decode(&limit_bytes, 0, nullptr, octets(in), &read_bytes,
                                          in.size(), octets(out), &size_bytes, out.size());
            return checked(result == LZMA_OK, size_bytes, "xz");
          }};
}

Calls bzip3() {
  return {[](In in, Out out) {
            std::size_t size_bytes = out.size();
            const int result =
                bz3_compress(16 << 20, octets(in), octets(out), in.size(), &size_bytes);
            return checked(result == BZ3_OK, size_bytes, "bzip3");
          },
          [](In in, Out out) {
            std::size_t size_bytes = out.size();
            const int result = bz3_decompress(octets(in), octets(out), in.size(), &size_bytes);
            return checked(result == BZ3_OK, size_bytes, "bzip3");
          }};
}

Calls lz4(int level) {
  const auto state = std::make_shared<LZ4_streamHC_t>();
  return {
      [=](In in, Out out) {
        return positive(level == 1
                            ? LZ4_compress_default(chars(in), chars(out), length(in), length(out))
                            : LZ4_compress_HC_extStateHC(state.get(), chars(in), chars(out),
                                                         length(in), length(out), level),
                        "LZ4");
      },
      [](In in, Out out) {
        return positive(LZ4_decompress_safe(chars(in), chars(out), length(in), length(out)), "LZ4");
      }};
}

Calls blosc(const char* compressor, int level, std::size_t element_bytes) {
  constexpr std::size_t kItsOwnBlockSize = 0;
  constexpr int kThreads = 1;
  return {[=](In in, Out out) {
            return positive(
                blosc_compress_ctx(level, BLOSC_SHUFFLE, element_bytes, in.size(), in.data(),
                                   out.data(), out.size(), compressor, kItsOwnBlockSize, kThreads),
                "Blosc");
          },
          [](In in, Out out) {
            return positive(blosc_decompress_ctx(in.data(), out.data(), out.size(), kThreads),
                            "Blosc");
          }};
}

}  // namespace huff::bench
