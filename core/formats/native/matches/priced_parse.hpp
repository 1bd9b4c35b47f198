#pragma once

#include <cstddef>
#include <cstdint>

#include "formats/native/matches/prices.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::native {

// Finds a cheap path through overlapping matches. Each is taken to its end and may only start
// late, so the path can turn just where one ends: the work is by the match, not by the byte.
class PricedParse {
 public:
  // Guesses the prices of literals from the start of `text`.
  PricedParse(const kernels::Text& text, bool has_recent_offsets);

  void begin(const kernels::Text& text);
  // Takes the hits up to `position`. Returns where the next ones are worth looking for.
  std::size_t add(const kernels::Candidates& hits, std::size_t position);
  void finish(kernels::Matches& matches);

 private:
  struct Offer;
  struct Step;
  struct Memory;

  void offer(const kernels::Match& match, std::uint32_t after);
  void offer_recent(std::uint32_t after);
  void settle(std::size_t to);
  void arrive(std::uint32_t end);
  void try_after(std::uint32_t after, const Offer& offer, Price offset_price, Step& best) const;
  void learn(std::uint32_t last);
  [[nodiscard]] unsigned recency(const Step& step, std::uint32_t offset) const;
  [[nodiscard]] Price literals_before(std::size_t position) const;

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  const bool has_recent_offsets_;
  Memory& memory_;
  PlanePrices literal_prices_;
  MatchPrices prices_;
  kernels::Text text_{};
  kernels::Match furthest_{};
  std::size_t settled_ = 0;  // All offers that end before it have been tried.
  std::size_t learnt_ = 0;   // The prices know the path up to it.
  std::uint32_t offer_count_ = 0;
  std::uint32_t step_count_ = 0;
  std::size_t front_size_ = 0;
};

}  // namespace huff::native
