#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "codecs.hpp"

namespace huff::bench {

struct Input {
  std::string name;
  std::vector<std::byte> bytes;
  // Each call gets this much. Many different pieces keep the CPU from learning one by heart.
  std::size_t piece_bytes;
};

struct Figures {
  double size_ratio = 0;
  double encode_bytes_per_second = 0;
  double decode_bytes_per_second = 0;
};

// By codec name.
using Results = std::map<std::string, Figures>;

// Verifies each codec's round trip, then times all of them in shuffled rounds, so that a slow
// moment of the machine hits no codec alone. A speed is the best of its rounds.
Results measure(const Input& input, const std::vector<Codec>& codecs, int rounds);

}  // namespace huff::bench
