#pragma once

#include "models/model.hpp"

// The swapped block, which holds big-endian numbers. docs/internals/native-numbers.md specifies it.
namespace huff::native {

// Bids for a whole segment, if that seems to be big-endian.
class SwapCoder final : public ModelEncoder {
 public:
  explicit SwapCoder(const Contest& contest) : job_(contest) {}

  Bid bid(std::size_t end) override;

 private:
  const Contest& job_;
};

void read_swapped(PayloadReader& in, const BlockTarget& target);

}  // namespace huff::native
