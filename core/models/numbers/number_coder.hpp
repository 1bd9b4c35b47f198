#pragma once

#include <optional>

#include "models/bytes/element_choice.hpp"
#include "models/model.hpp"
#include "models/numbers/records.hpp"

namespace huff::native {

// Codes the next chunks of a segment as records blocks, or else in the simple way of level 0. The
// search for a record's shape takes as long as coding a chunk, so it holds until the data changes.
class NumberCoder final : public ModelEncoder, private Yardstick {
 public:
  explicit NumberCoder(Contest& contest);

  Bid bid(std::size_t end) override;

 private:
  // What the data is like. Sizes are predicted bytes for each 1024.
  struct Landmarks {
    std::size_t simple_width_bytes;
    std::size_t simple_size;
    std::size_t best_size;
  };

  struct Coded {
    CodedChunk blocks;
    const Byte* first_payload;
    std::size_t size_bytes;  // Without the first block's header.
  };

  Forecast forecast(std::size_t from, std::size_t to) override;
  Measure measure(std::size_t from, std::size_t to) override;
  void forget() override { coded_.reset(); }

  [[nodiscard]] bool has_planned(std::size_t from, std::size_t to) const {
    return chunk_.data() == &job_.content[from] && chunk_.size() == to - from;
  }
  void plan(std::size_t from, std::size_t to, bool tries_records);
  // `is_steady` if the simple way predicts about what it did for the chunk before.
  void plan_records(std::size_t offset_bytes, bool is_steady);
  void search(std::size_t offset_bytes);
  [[nodiscard]] Landmarks landmarks() const;
  [[nodiscard]] bool has_changed() const;
  [[nodiscard]] std::size_t size_to_beat() const;
  [[nodiscard]] std::size_t code_records() const;
  [[nodiscard]] Coded code_simple() const;
  [[nodiscard]] Coded code();

  const Contest& job_;
  Workspace& workspace_ = job_.workspace;
  const Element element_ = job_.element;
  const Buffer records_payload_;
  const Buffer simple_payload_;  // For a chunk that is not the next of the segment's blocks.
  std::size_t effort_ = 0;       // Of all searches.

  // Of the last plan.
  Bytes chunk_;
  std::optional<Forecast> forecast_;
  bool has_tried_records_ = false;
  LayoutChoice simple_{};
  std::optional<std::size_t> records_bytes_;
  std::optional<Coded> coded_;
  std::size_t text_bytes_ = 0;  // Predicted, if it was a whole chunk of text.
  bool is_smooth_ = false;      // The data is like audio.

  // Of the last search.
  std::optional<Landmarks> searched_;
  bool is_provisional_ = false;
  Shape shape_;
  std::size_t best_lag_ = 0;
  std::size_t phase_bytes_ = 0;  // Where in the segment a record starts.
  unsigned chances_ = 0;         // How often in a row the shape may yet fail to pay.
};

}  // namespace huff::native
