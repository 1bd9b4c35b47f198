#pragma once

#include "models/model.hpp"

namespace huff::native {

inline constexpr int kMinFieldsLevel = 3;

// Codes each run of chunks with one syntax as a field block, and keeps it where it beats the other
// models. Only the block itself tells its size, so an estimate is the written payload.
class FieldCoder final : public ModelEncoder {
 public:
  explicit FieldCoder(const SegmentJob& job);

  std::optional<Estimate> estimate(std::size_t from, std::size_t to, const Estimate& best) override;
  void write(std::size_t from, std::size_t to) override;

  // Of the content.
  [[nodiscard]] std::size_t written_bytes() const { return written_bytes_; }

 private:
  const SegmentJob& job_;
  std::size_t declined_to_;  // No chunk before it is looked at again.
  const Buffer payload_;
  std::size_t payload_bytes_ = 0;
  std::size_t written_bytes_ = 0;
};

}  // namespace huff::native
