#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace huff::bench {

struct Input {
  std::string name;
  std::vector<std::byte> bytes;
  // Each call gets this much. Many different pieces keep the CPU from learning one by heart.
  std::size_t piece_bytes;
  // Whether the slow peers that make text smallest run on it too.
  bool has_archivers = false;
};

using Files = std::vector<std::filesystem::path>;

inline const std::vector<std::string> kSetNames = {"structured", "huffman", "text", "number"};

// The files of a set, which lie under `data`. Throws if they are missing.
Files files_of_set(const std::string& set, const std::filesystem::path& data);

// The files one after the other. With a `size_bytes` other than 0, more bytes than that are cut
// into calls of that size, and fewer are repeated to it.
Input load(const Files& files, std::size_t size_bytes);

}  // namespace huff::bench
