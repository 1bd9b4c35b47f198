#pragma once

#include <cstddef>
#include <cstdint>

#include "engine/workspace.hpp"
#include "kernels/match_kernels.hpp"
#include "search/prices.hpp"

namespace huff::native {

// Finds a cheap path through overlapping matches. Each is taken to its end and may only start
// late. The parse therefore chooses only at the ends of matches, and its work is by the match.
class PricedParse {
 public:
  // Each position may be listed up to `listings` times, at most kMaxListings.
  PricedParse(Workspace& workspace, bool has_recent_offsets, std::size_t listings);

  static constexpr std::size_t kMaxListings = 8;

  void begin(const kernels::Text& text);
  // Takes what list_matches gave for positions that the parse has not passed.
  void add(const kernels::Matches& listed);
  // All matches for the positions before `position` have been added.
  void pass(std::size_t position);
  void finish(kernels::Matches& matches);

  // Where the furthest match so far ends.
  [[nodiscard]] std::size_t reach() const { return reach_; }
  // On the path lately.
  [[nodiscard]] std::size_t matches_per_batch() const { return matches_per_batch_; }

 private:
  // A match that waits until the path has reached its end.
  struct Offer {
    std::uint32_t start;
    std::uint32_t offset;
    std::uint32_t after;  // The step whose recent offset it has, or kNone if any may come before.
    std::uint32_t next;   // Another offer with the same end.
  };
  struct Step;
  struct Memory;
  // The cost of a path above the number of its last step but one. So the cheapest of several is
  // found without a branch.
  using Way = std::uint64_t;

  void offer(const kernels::Match& match, std::uint32_t after);
  [[nodiscard]] bool is_offered(const kernels::Match& match) const;
  void offer_recent(std::uint32_t after);
  void settle(std::size_t to);
  void arrive(std::uint32_t end);
  template <bool kMayBeRecent>
  [[nodiscard]] Way cheapest_way(const kernels::Match& match, std::uint32_t after) const;
  bool add_step(const kernels::Match& match, Way way);
  [[nodiscard]] std::size_t first_inside(std::uint32_t start) const;
  [[nodiscard]] Price cost_after(const Step& step, const kernels::Match& match) const;
  [[nodiscard]] std::uint32_t first_offer(std::uint32_t end) const;
  void learn(std::uint32_t last);
  [[nodiscard]] unsigned recency(const Step& step, std::uint32_t offset) const;
  [[nodiscard]] Price literals_before(std::size_t position) const;

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  const bool has_recent_offsets_;
  const bool ends_ascend_;  // Of the matches as they come, so that none has to wait as an offer.
  const Buffer buffer_;
  Memory& memory_;
  const Scratch<Offer> offers_;
  PlanePrices literal_prices_;
  MatchPrices prices_;
  kernels::Text text_{};
  std::uint32_t last_offset_ = 0;  // Of the chunk before.
  std::size_t reach_ = 0;
  std::size_t matches_per_batch_ = kernels::kBatchBytes;
  std::size_t settled_ = 0;  // All offers that end before it have been tried.
  std::size_t learnt_ = 0;   // The prices know the path up to it.
  std::uint32_t offer_count_ = 0;
  std::uint32_t step_count_ = 0;
  std::size_t front_size_ = 0;
};

}  // namespace huff::native
