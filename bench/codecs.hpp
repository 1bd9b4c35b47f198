#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace huff::bench {

inline const std::string kHuff0 = "huff0";
inline const std::string kZlib = "zlib-huffman";

// A one-shot call. It returns the bytes written; a decoder's `out` has the original's exact size.
using Call = std::function<std::size_t(std::span<const std::byte> in, std::span<std::byte> out)>;

struct Codec {
  std::string name;
  std::string peer;  // The codec that its speed is a ratio to. Empty for the peers.
  Call encode;
  Call decode;
};

// The native format on each CPU path of this machine, the other formats, and the peers.
std::vector<Codec> all_codecs();

}  // namespace huff::bench
