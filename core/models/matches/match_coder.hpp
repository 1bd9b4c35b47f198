#pragma once

#include "models/matches/match_encoder.hpp"
#include "models/model.hpp"
#include "models/numbers/number_coder.hpp"
#include "search/finder.hpp"
#include "search/long_repeats.hpp"

namespace huff::native {

// Searches the chunks of a part of a segment that seem to have repeats. Neighbouring chunks share a
// block, which stays open until it is full or another model wins.
class MatchCoder final : public ModelEncoder {
 public:
  // `part` lies in the job's content. `rival` has estimated each chunk before, and writes those of
  // a block that comes out too large.
  MatchCoder(const SegmentJob& job, Bytes part, LongRepeats& long_repeats, NumberCoder& rival);

  std::optional<Estimate> estimate(std::size_t from, std::size_t to, const Estimate& best) override;
  void write(std::size_t /*from*/, std::size_t /*to*/) override {}  // estimate() has added it.
  void close() override;

 private:
  bool skim_shows_gain(std::size_t from, std::size_t to);
  [[nodiscard]] std::size_t share_to_save(std::size_t size_bytes, std::size_t rival_bytes) const;
  bool rival_writes_less(std::size_t payload_bytes);

  const SegmentJob& job_;
  const bool is_quick_;
  LongRepeats& long_repeats_;
  NumberCoder& rival_;
  Finder finder_;
  MatchEncoder open_block_;
  std::size_t skimmed_saving_bytes_ = 0;  // What the last skim expected matches to save.
  std::size_t wrong_saving_bytes_ = 0;    // A running mean of such savings that proved wrong.
  // Twice the most that proved wrong against records. While they go on, the data is the same.
  std::size_t records_bar_bytes_ = 0;
  std::size_t rival_bytes_ = 0;  // What the rival would take for the open block.
};

}  // namespace huff::native
