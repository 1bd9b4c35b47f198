#pragma once

#include "models/model.hpp"

namespace huff::native {

// Bids for a whole segment of a stream that has a dictionary.
class HistoryCoder final : public ModelEncoder {
 public:
  explicit HistoryCoder(const Contest& contest) : job_(contest) {}

  static bool takes(const SegmentJob& job);
  Bid bid(std::size_t end) override;

 private:
  const Contest& job_;
};

}  // namespace huff::native
