#pragma once

#include <string_view>
#include <vector>

#include "support/inputs.hpp"

namespace huff::test {

// A seeded array of a kind that the number models are for.
struct KnownArray {
  std::string_view kind;
  std::string_view model;  // That of most of it, as model_shares() names it.
  double max_ratio;        // For some hundreds of KiB.
  Bytes bytes;
};

// One of each kind, cut to `size_bytes`.
std::vector<KnownArray> known_arrays(std::size_t size_bytes);

}  // namespace huff::test
