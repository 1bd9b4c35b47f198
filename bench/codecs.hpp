#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <huff/cpu.hpp>

#include "inputs.hpp"

namespace huff::bench {

using In = std::span<const std::byte>;
using Out = std::span<std::byte>;

// One-shot calls. They return the bytes written; a decoder's `out` has the original's exact size.
struct Calls {
  std::function<std::size_t(In, Out)> encode;
  std::function<std::size_t(In, Out)> decode;
};

struct Codec {
  std::string name;
  int level;         // Ours, or the one of ours that it stands beside.
  std::string peer;  // The codec that its figures are ratios to, if any.
  Calls calls;
  Cpu cpu = active_cpu();  // To be selected before the calls.
};

// Which codecs to measure. An empty list stands for the usual ones.
struct Choice {
  std::vector<std::string> names;  // Starts of names.
  std::vector<int> levels;
  std::vector<std::string> cpus;
  std::string peer;      // Replaces the peer of each codec.
  unsigned threads = 1;  // More adds native with that many, beside itself with one.
};

// The chosen codecs that can take `input`, and their peers.
std::vector<Codec> codecs_for(const Input& input, const Choice& choice);

}  // namespace huff::bench
