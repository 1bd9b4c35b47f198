#include "codecs.hpp"

#define ZLIB_CONST
#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <memory>
#include <stdexcept>

#include <huff/huff.hpp>

// huff0, as zstd 1.5.4 and later export it without a header.
extern "C" {
std::size_t HUF_compress4X_repeat(void* out, std::size_t out_size, const void* in,
                                  std::size_t in_size, unsigned max_symbol, unsigned table_log,
                                  void* workspace, std::size_t workspace_size, void* old_table,
                                  int* repeat, int flags);
std::size_t HUF_decompress4X_hufOnly_wksp(std::uint32_t* table, void* out, std::size_t out_size,
                                          const void* in, std::size_t in_size, void* workspace,
                                          std::size_t workspace_size, int flags);
unsigned HUF_isError(std::size_t result);
}

namespace huff::bench {
namespace {

using In = std::span<const std::byte>;
using Out = std::span<std::byte>;

constexpr std::size_t kHuff0BlockBytes = 128 * 1024;
constexpr unsigned kHuff0TableLog = 11;
constexpr unsigned kHuff0MaxTableLog = 12;

std::array<std::uint64_t, 2048> huff0_workspace;

int huff0_flags() { return __builtin_cpu_supports("bmi2") ? 1 : 0; }

std::size_t huff0_checked(std::size_t result) {
  if (HUF_isError(result) != 0) {
    throw std::runtime_error("huff0 failed");
  }
  return result;
}

// Each block is its coded size and its bytes. As in huff0, size 0 means stored and 1 a run.
std::size_t huff0_encode(In in, Out out) {
  Out rest = out;
  while (!in.empty()) {
    const In block = in.first(std::min(in.size(), kHuff0BlockBytes));
    const Out room = rest.subspan(sizeof(std::uint32_t));
    const auto size = static_cast<std::uint32_t>(huff0_checked(HUF_compress4X_repeat(
        room.data(), room.size(), block.data(), block.size(), 255, kHuff0TableLog,
        huff0_workspace.data(), sizeof huff0_workspace, nullptr, nullptr, huff0_flags())));
    std::memcpy(rest.data(), &size, sizeof size);
    if (size == 0) {
      std::memcpy(room.data(), block.data(), block.size());
    }
    rest = room.subspan(size == 0 ? block.size() : size);
    in = in.subspan(block.size());
  }
  return out.size() - rest.size();
}

std::size_t huff0_decode(In in, Out out) {
  static std::array<std::uint32_t, 1 + (1 << kHuff0MaxTableLog)> table;
  for (Out rest = out; !rest.empty();) {
    const Out block = rest.first(std::min(rest.size(), kHuff0BlockBytes));
    std::uint32_t size = 0;
    std::memcpy(&size, in.data(), sizeof size);
    in = in.subspan(sizeof size);
    if (size == 0) {
      std::memcpy(block.data(), in.data(), block.size());
    } else if (size == 1) {
      std::fill(block.begin(), block.end(), in[0]);
    } else {
      table[0] = kHuff0MaxTableLog * 0x01000001;
      huff0_checked(HUF_decompress4X_hufOnly_wksp(table.data(), block.data(), block.size(),
                                                  in.data(), size, huff0_workspace.data(),
                                                  sizeof huff0_workspace, huff0_flags()));
    }
    in = in.subspan(size == 0 ? block.size() : size);
    rest = rest.subspan(block.size());
  }
  return out.size();
}

constexpr int kGzipWindow = 15 + 16;

std::size_t zlib_run(z_stream& stream, int (*call)(z_stream*, int), In in, Out out) {
  stream.next_in = reinterpret_cast<const Bytef*>(in.data());
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = out.size();
  if (call(&stream, Z_FINISH) != Z_STREAM_END) {
    throw std::runtime_error("zlib failed");
  }
  return stream.total_out;
}

// zlib and zstd keep their contexts from call to call, which is their fastest use.
Codec zlib_huffman() {
  static z_stream deflater;
  static z_stream inflater;
  deflateInit2(&deflater, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindow, 8, Z_HUFFMAN_ONLY);
  inflateInit2(&inflater, kGzipWindow);
  return {kZlib, "",
          [](In in, Out out) {
            deflateReset(&deflater);
            return zlib_run(deflater, deflate, in, out);
          },
          [](In in, Out out) {
            inflateReset(&inflater);
            return zlib_run(inflater, inflate, in, out);
          }};
}

std::size_t zstd_checked(std::size_t result) {
  if (ZSTD_isError(result) != 0) {
    throw std::runtime_error(ZSTD_getErrorName(result));
  }
  return result;
}

Codec zstd_level_1() {
  const std::shared_ptr<ZSTD_CCtx> encoder(ZSTD_createCCtx(), ZSTD_freeCCtx);
  const std::shared_ptr<ZSTD_DCtx> decoder(ZSTD_createDCtx(), ZSTD_freeDCtx);
  ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(encoder.get(), ZSTD_c_checksumFlag, 1);
  return {"zstd-1", "",
          [=](In in, Out out) {
            return zstd_checked(
                ZSTD_compress2(encoder.get(), out.data(), out.size(), in.data(), in.size()));
          },
          [=](In in, Out out) {
            return zstd_checked(
                ZSTD_decompressDCtx(decoder.get(), out.data(), out.size(), in.data(), in.size()));
          }};
}

Codec own(Format format, Cpu cpu) {
  const bool is_native = format == Format::native;
  return {is_native ? fmt::format("native-{}", name(cpu)) : std::string(name(format)),
          is_native ? kHuff0 : kZlib,
          [=](In in, Out out) {
            select_cpu(cpu);
            return encode(in, out, {.format = format});
          },
          [=](In in, Out out) {
            select_cpu(cpu);
            return decode(in, out, {.format = format});
          }};
}

}  // namespace

std::vector<Codec> all_codecs() {
  std::vector<Codec> codecs;
  for (const Cpu cpu : supported_cpus()) {
    codecs.insert(codecs.begin(), own(Format::native, cpu));
  }
  for (const Format format : kFormats) {
    if (format != Format::native) {
      codecs.push_back(own(format, active_cpu()));
    }
  }
  codecs.push_back({kHuff0, "", huff0_encode, huff0_decode});
  codecs.push_back(zlib_huffman());
  codecs.push_back(zstd_level_1());
  return codecs;
}

}  // namespace huff::bench
