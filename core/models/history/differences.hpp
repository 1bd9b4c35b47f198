#pragma once

#include <cstdint>

#include "models/model.hpp"

// The differences block: an array whose numbers are each close to the one at the same place in the
// dictionary, such as weights after more training. docs/internals/native-patches.md specifies it.
namespace huff::native {

struct DifferencePlan {
  std::uint32_t place;  // Of the content's first byte in the dictionary.
  std::size_t width_bytes;
  std::size_t lead_bytes;  // Before the first number.
  std::size_t predicted_bytes;
};

// The best way to cut `content` into numbers, by a sample. `place` lies in `history`.
DifferencePlan plan_differences(Bytes content, Bytes history, std::uint32_t place);

// Adds all of the job's content as one block, unless that would not be smaller.
void write_differences(const Contest& job, const DifferencePlan& plan);

void read_differences(PayloadReader& in, const BlockTarget& target);

}  // namespace huff::native
