#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>

#include "codecs.hpp"

// The other libraries. Each keeps its contexts from call to call, which is its fastest use.
namespace huff::bench {

// zstd's Huffman coder alone, which has no checksum.
Calls huff0();
// With its checksum, and with a dictionary that it prepares once, if there is one.
Calls zstd(int level, In dictionary = {});
// As `xz -9`, and as bzip3 with blocks of 16 MiB. Both have checksums.
Calls xz();
Calls bzip3();
// Bare blocks, with no checksum. Levels above 1 are LZ4 HC.
Calls lz4(int level);
// With its byte shuffle for elements of that size, and no checksum.
Calls blosc(const char* compressor, int level, std::size_t element_bytes);

// These write and check gzip. zlib's level 0 stands for its Huffman codes alone.
Calls zlib(int level);
Calls libdeflate(int level);
Calls isal(int level);

// Where the samples of a WAV file lie.
struct Audio {
  std::size_t start_bytes = 0;
  std::size_t frames = 0;
  unsigned channels = 0;
  unsigned sample_bytes = 0;
  unsigned rate_hz = 0;
};

// Unset unless `file` is a WAV file of 16-bit or 24-bit samples.
std::optional<Audio> find_audio(In file);
// As `flac -0`, for the whole file that `audio` describes. The bytes around the samples are stored.
Calls flac(const Audio& audio);

inline std::size_t checked(bool succeeded, std::size_t size_bytes, const char* library) {
  if (!succeeded) {
    throw std::runtime_error(std::string(library) + " failed");
  }
  return size_bytes;
}

}  // namespace huff::bench
