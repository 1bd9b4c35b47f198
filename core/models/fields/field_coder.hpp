#pragma once

#include "models/model.hpp"

namespace huff::native::fields {

// Bids for each run of chunks of text that have one syntax.
class FieldCoder final : public ModelEncoder {
 public:
  static bool takes(const SegmentJob& job);

  explicit FieldCoder(const Contest& contest) : job_(contest) {}

  Bid bid(std::size_t end) override;

 private:
  const Contest& job_;
};

}  // namespace huff::native::fields
