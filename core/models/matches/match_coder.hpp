#pragma once

#include "models/matches/match_encoder.hpp"
#include "models/model.hpp"
#include "search/finder.hpp"
#include "search/long_repeats.hpp"

namespace huff::native {

// Searches the chunks that seem to have repeats. A bid is one block, of as many chunks as fit it
// and beat the yardstick.
class MatchCoder final : public ModelEncoder {
 public:
  // Whether the job is worth a priced parse beside the quick one.
  static bool takes_priced(const SegmentJob& job);

  // `parse` is quick or priced. The job's level sets the effort within that.
  MatchCoder(const Contest& contest, Search::Parse parse);

  Bid bid(std::size_t end) override;

 private:
  struct Chunk {
    std::size_t from = SIZE_MAX;
    std::size_t to = 0;
    const kernels::Matches* matches = nullptr;  // Null if it is not worth a search, or has lost.
    Yardstick::Forecast forecast{};
    bool trusts_forecast = false;
  };

  Chunk search(std::size_t from, std::size_t to);
  bool skim_shows_gain(std::size_t from, std::size_t to);
  bool add_if_smaller(const Chunk& chunk, std::size_t& rival_bytes);

  const Contest& job_;
  const bool is_quick_;
  LongRepeats long_repeats_;
  Finder finder_;
  MatchEncoder block_;
  Chunk next_;  // The one that ended the last block is the first of the next bid.
  std::size_t skimmed_saving_bytes_ = 0;  // What the last skim expected matches to save.
  std::size_t wrong_saving_bytes_ = 0;    // A running mean of such savings that proved wrong.
  // Twice the most that proved wrong against records. While they go on, the data is the same.
  std::size_t records_bar_bytes_ = 0;
};

}  // namespace huff::native
