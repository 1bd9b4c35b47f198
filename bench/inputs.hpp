#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace huff::bench {

struct Input {
  std::string name;
  std::vector<std::byte> bytes;
  // What each call gets. Many different calls keep the CPU from learning one by heart.
  std::vector<std::size_t> calls_bytes;
  // Whether the slow peers that make text smallest run on it too.
  bool has_archivers = false;
  std::vector<std::byte> dictionary = {};
};

using Files = std::vector<std::filesystem::path>;

inline const std::vector<std::string> kSetNames = {"structured", "telemetry", "huffman", "text",
                                                   "number",     "message",   "pair"};

// The files of a set, which lie under `data`. Throws if they are missing.
Files files_of_set(const std::string& set, const std::filesystem::path& data);

// The files one after the other. With a `size_bytes` other than 0, more bytes than that are cut
// into calls of that size, and fewer are repeated to it.
Input load(const Files& files, std::size_t size_bytes);

// A file of the message set: a dictionary that zstd trains on its first half, and a call for each
// line of its second.
Input load_messages(const std::filesystem::path& file);
// NAME.new of the pair set, with NAME.old as its dictionary.
Input load_pair(const std::filesystem::path& file);

}  // namespace huff::bench
