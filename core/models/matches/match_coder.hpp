#pragma once

#include "models/matches/match_encoder.hpp"
#include "models/model.hpp"
#include "search/finder.hpp"
#include "search/long_repeats.hpp"

namespace huff::native {

// Searches the chunks of a segment that seem to have repeats. Neighbouring chunks share a block,
// which stays open until it is full or another model wins.
class MatchCoder final : public ModelEncoder {
 public:
  // `fallback` writes the chunks of a block that comes out larger than their other estimates.
  MatchCoder(const SegmentJob& job, ModelEncoder& fallback);

  std::optional<Estimate> estimate(std::size_t from, std::size_t to, const Estimate& best) override;
  void write(std::size_t /*from*/, std::size_t /*to*/) override {}  // estimate() has added it.
  void close() override;

 private:
  std::size_t offset_of_whole(std::size_t from, std::size_t to);
  bool skim_shows_gain(std::size_t from, std::size_t to, const Estimate& best);

  const SegmentJob& job_;
  ModelEncoder& fallback_;
  Finder finder_;
  MatchEncoder open_block_;
  std::optional<LongRepeats> long_repeats_;
  std::size_t skimmed_saving_bytes_ = 0;  // What the last skim expected matches to save.
  std::size_t wrong_saving_bytes_ = 0;    // A running mean of such savings that proved wrong.
  std::size_t rival_bytes_ = 0;           // What other models estimated for the open block.
};

}  // namespace huff::native
