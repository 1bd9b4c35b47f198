#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "codecs.hpp"

namespace huff::bench {

using Seconds = std::chrono::duration<double>;

// Size ÷ the original's and bytes a second, or each of them as a ratio to another codec's.
struct Figures {
  double size = 1;
  double encode = 1;
  double decode = 1;
};

struct Row {
  std::string codec;
  Figures own;
  std::string peer;  // Empty if it has none, or that one was not measured.
  Figures to_peer;
};

struct Table {
  std::string input;
  std::vector<Row> rows;
};

// Verifies each codec's round trip, then times all of them in turns, so that a slow moment of the
// machine hits no codec alone. Each direction of each codec gets about `time_each`, and its
// fastest pass over the input counts.
Table measure(const Input& input, const std::vector<Codec>& codecs, Seconds time_each);

}  // namespace huff::bench
