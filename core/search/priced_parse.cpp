// A shortest path through the matches of a chunk, where a match costs its predicted bits.
//
// Each match is *offered* at its end. The parse visits those ends in order. At each it *arrives* by
// the cheapest offer, after one of the few earlier steps that lie near the offer's start, and keeps
// that as a *step*. The *front* lists the steps that are cheaper than all later ones, which are the
// only ones worth going on from. The path is then read backwards from the cheapest last step, and
// its matches correct the prices.
#include "search/priced_parse.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "kernels/per_cpu.hpp"

namespace huff::native {
namespace {

using kernels::kChunkBytes;
using kernels::kMinMatchBytes;
using kernels::Match;

constexpr std::uint32_t kNone = UINT32_MAX;
// A step is kept although literals would be this much cheaper: its offset may pay later.
constexpr Price kTolerance = 3 * kBitPrice;
// A match at the offset before the last is tried only this near.
constexpr std::size_t kOtherOffsetNearBytes = 8;
// A recent offset that costs more than this is too rare to look for.
constexpr Price kRareOffsetPrice = 7 * kBitPrice;
constexpr std::size_t kBytesPerLesson = 16384;
constexpr std::size_t kOffersPerStep = 2;
constexpr unsigned kStepBits = std::bit_width(kChunkBytes);

}  // namespace

// The cheapest known way to end a match at some place.
struct PricedParse::Step {
  Match match;
  std::uint32_t other_offset;  // The last one before that differs from its own.
  std::uint32_t previous;
  Price cost;  // Of all from the start of the chunk.
};

struct PricedParse::Memory {
  // By position in the chunk.
  std::array<Price, kChunkBytes + 1> literal_sums;
  std::array<std::uint32_t, kChunkBytes + 1> first_offers;
  std::array<std::uint64_t, kChunkBytes / 64 + 1> has_offers;
  std::array<Step, kChunkBytes + 1> steps;
  // The steps that are cheaper than every later one. Only these are worth going on from.
  std::array<std::uint32_t, kChunkBytes + 1> front;
  std::array<std::uint32_t, kChunkBytes + 1> front_ends;
};

PricedParse::PricedParse(Workspace& workspace, bool has_recent_offsets, std::size_t listings)
    : has_recent_offsets_(has_recent_offsets),
      ends_ascend_(!has_recent_offsets && listings == 1),
      buffer_(workspace, sizeof(Memory)),
      memory_(*reinterpret_cast<Memory*>(buffer_.data())),
      offers_(workspace, (listings + kOffersPerStep) * (kChunkBytes + 1)),
      prices_(has_recent_offsets) {}

void PricedParse::begin(const kernels::Text& text) {
  if (text_.bytes == nullptr) {
    // The first prices of literals are a guess from the start of the first chunk.
    constexpr std::size_t kGuessBytes = 2048;
    for (std::size_t i = text.floor; i < std::min(text.end, text.floor + kGuessBytes); ++i) {
      literal_prices_.count(text.bytes[i]);
    }
  }
  text_ = text;
  literal_prices_.update();
  Price sum = memory_.literal_sums[0] = 0;
  const Bytes chunk(text.bytes + text.floor, text.end - text.floor);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < chunk.size(); ++i) {
    memory_.literal_sums[i + 1] = sum += literal_prices_[chunk[i]];
  }
  std::fill_n(memory_.has_offers.begin(), (text.end - text.floor) / 64 + 1, 0);
  const auto floor = static_cast<std::uint32_t>(text.floor);
  // The first step is empty, and has the offset with which the last chunk ended. If that
  // was a rehearsal of this one, the offset may reach before the text.
  memory_.steps[0] = {{floor, floor, last_offset_ <= floor ? last_offset_ : 0}, 0, kNone, 0};
  memory_.front[0] = 0;
  memory_.front_ends[0] = floor;
  step_count_ = front_size_ = 1;
  offer_count_ = 0;
  reach_ = settled_ = learnt_ = floor;
  offer_recent(0);
}

void PricedParse::add(const kernels::Matches& listed) {
  kernels::on_active_cpu([&] {
    const auto floor = static_cast<std::uint32_t>(text_.floor);
    for (std::size_t i = 0; i < listed.count; ++i) {
      Match match{std::max(listed.starts[i], floor), listed.ends[i], listed.offsets[i]};
      if (match.end <= reach_ && is_offered(match)) {
        continue;
      }
      if (match.end - match.start > kernels::kLookBackBytes) {
        match.start = cpu_.match_start(text_.bytes, match.start, match.offset, floor);
      }
      if (ends_ascend_) {
        add_step(match, cheapest_way<false>(match, kNone));
      } else {
        offer(match, kNone);
      }
      reach_ = std::max<std::size_t>(reach_, match.end);
    }
  });
}

void PricedParse::pass(std::size_t position) {
  settle(position);
  if (position >= learnt_ + kBytesPerLesson) {
    learn(memory_.front[front_size_ - 1]);
  }
}

void PricedParse::finish(kernels::Matches& matches) {
  settle(text_.end + 1);
  const auto cost_at_end = [&](std::uint32_t step) {
    return memory_.steps[step].cost - literals_before(memory_.steps[step].match.end);
  };
  const auto front = std::span(memory_.front).first(front_size_);
  const std::uint32_t last = *std::min_element(
      front.begin(), front.end(), [&](auto a, auto b) { return cost_at_end(a) < cost_at_end(b); });
  learn(last);
  last_offset_ = memory_.steps[last].match.offset;
  matches.count = 0;
  for (std::uint32_t step = last; step != 0; step = memory_.steps[step].previous) {
    ++matches.count;
  }
  for (std::size_t i = matches.count, step = last; i-- > 0; step = memory_.steps[step].previous) {
    const Match& match = memory_.steps[step].match;
    matches.starts[i] = match.start;
    matches.ends[i] = match.end;
    matches.offsets[i] = match.offset;
  }
}

void PricedParse::offer(const Match& match, std::uint32_t after) {
  const std::size_t at = match.end - text_.floor;
  offers_[offer_count_] = {match.start, match.offset, after, first_offer(match.end)};
  memory_.first_offers[at] = offer_count_++;
  memory_.has_offers[at / 64] |= std::uint64_t{1} << at % 64;
}

inline std::uint32_t PricedParse::first_offer(std::uint32_t end) const {
  const std::size_t at = end - text_.floor;
  // With no offer yet, all bits are set, which is kNone.
  const auto none = static_cast<std::uint32_t>((memory_.has_offers[at / 64] >> at % 64 & 1) - 1);
  return memory_.first_offers[at] | none;
}

bool PricedParse::is_offered(const Match& match) const {
  std::uint32_t i = first_offer(match.end);
  while (i != kNone && (offers_[i].offset != match.offset || offers_[i].after != kNone)) {
    i = offers_[i].next;
  }
  return i != kNone;
}

// No table finds the short matches that only their cheap offset makes worthwhile.
void PricedParse::offer_recent(std::uint32_t after) {
  const Step& step = memory_.steps[after];
  if (!has_recent_offsets_ || prices_.of_recent_offset(0) > kRareOffsetPrice ||
      step.match.offset == 0) {
    return;
  }
  if (const Match match = cpu_.match_after(text_, step.match.end, step.match.offset);
      match.end != match.start) {
    offer(match, after);
  }
  if (prices_.of_recent_offset(1) <= kRareOffsetPrice && step.other_offset != 0) {
    const Match match = cpu_.match_after(text_, step.match.end, step.other_offset);
    if (match.end != match.start && match.start < step.match.end + kOtherOffsetNearBytes) {
      offer(match, after);
    }
  }
}

// arrive() sets only higher bits of has_offers, so this scan still visits them.
void PricedParse::settle(std::size_t to) {
  const std::size_t size = to - text_.floor;
  kernels::on_active_cpu([&] {
    for (std::size_t word = (settled_ - text_.floor) / 64; word * 64 < size; ++word) {
      for (std::uint64_t& bits = memory_.has_offers[word]; bits != 0; bits &= bits - 1) {
        const std::size_t at = word * 64 + std::countr_zero(bits);
        if (at >= size) {
          break;
        }
        arrive(text_.floor + at);
      }
    }
  });
  settled_ = to;
}

inline void PricedParse::arrive(std::uint32_t end) {
  constexpr unsigned kOfferBits = 20;
  static_assert((kMaxListings + kOffersPerStep) * (kChunkBytes + 1) <= 1U << kOfferBits);
  const auto match_of = [&](const Offer& offer) { return Match{offer.start, end, offer.offset}; };
  std::uint64_t best = UINT64_MAX;
  for (std::uint32_t i = memory_.first_offers[end - text_.floor]; i != kNone; i = offers_[i].next) {
    best = std::min(best,
                    cheapest_way<true>(match_of(offers_[i]), offers_[i].after) << kOfferBits | i);
  }
  if (add_step(match_of(offers_[best % (1U << kOfferBits)]), best >> kOfferBits)) {
    offer_recent(step_count_ - 1);
  }
}

// Tries the match after the step `after`, or with kNone after those near its start.
template <bool kMayBeRecent>
inline PricedParse::Way PricedParse::cheapest_way(const Match& match, std::uint32_t after) const {
  const Price new_price = prices_.of_new_offset(match.offset);
  const auto way_after = [&](std::uint32_t index) {
    const Step& step = memory_.steps[index];
    const Price by_recency[] = {prices_.of_recent_offset(0),
                                std::min(prices_.of_recent_offset(1), new_price), new_price};
    const Way cost = cost_after(step, match) +
                     (kMayBeRecent ? by_recency[recency(step, match.offset)] : new_price);
    return cost << kStepBits | index;
  };
  if (after != kNone) {
    return way_after(after);
  }
  // The last step that ends before the match, and the first that ends inside it. The one before
  // those seldom wins but by its offset.
  const auto& front = memory_.front;
  const std::size_t inside = first_inside(match.start);
  const Way way = std::min(way_after(front[std::max<std::size_t>(inside, 1) - 1]),
                           way_after(front[std::min(inside, front_size_ - 1)]));
  return kMayBeRecent ? std::min(way, way_after(front[std::max<std::size_t>(inside, 2) - 2])) : way;
}

// Returns false if literals from the latest step on are cheaper by kTolerance or more.
inline bool PricedParse::add_step(const Match& match, Way way) {
  auto& steps = memory_.steps;
  auto& front = memory_.front;
  const auto cost = static_cast<Price>(way >> kStepBits);
  const Step& latest = steps[front[front_size_ - 1]];
  if (cost >=
      latest.cost + literals_before(match.end) - literals_before(latest.match.end) + kTolerance) {
    return false;
  }
  const std::uint32_t after = way % (1U << kStepBits);
  const Match& previous = steps[after].match;
  steps[step_count_] = {
      {std::max(match.start, previous.end), match.end, match.offset},
      previous.offset == match.offset ? steps[after].other_offset : previous.offset,
      after,
      cost};
  while (front_size_ > 1 && steps[front[front_size_ - 1]].cost > cost) {
    --front_size_;
  }
  memory_.front_ends[front_size_] = match.end;
  front[front_size_++] = step_count_++;
  return true;
}

// The first place in the front whose step ends after `start`.
inline std::size_t PricedParse::first_inside(std::uint32_t start) const {
  // It is seldom further back, and counting these takes no branch.
  constexpr std::size_t kUsual = 4;
  const std::uint32_t* const ends = memory_.front_ends.data();
  std::size_t inside = front_size_;
  while (inside >= kUsual) {
    std::uint32_t later = 0;
    for (std::size_t i = inside - kUsual; i < inside; ++i) {
      later += ends[i] > start ? 1 : 0;
    }
    inside -= later;
    if (later < kUsual) {
      return inside;
    }
  }
  return std::upper_bound(ends, ends + inside, start) - ends;
}

// The cost of the path that takes what `step` leaves of `match`, without that match's offset.
inline Price PricedParse::cost_after(const Step& step, const Match& match) const {
  constexpr Price kImpossible = 1 << 26;
  const std::uint32_t start = std::max(match.start, step.match.end);
  const Price too_short = -static_cast<Price>(start + kMinMatchBytes > match.end);
  return step.cost + literals_before(start) - literals_before(step.match.end) +
         prices_.of_lengths(start - step.match.end, match.end - start) + (too_short & kImpossible);
}

// Counts the path that leads to `last`, back to where the lesson before ended.
void PricedParse::learn(std::uint32_t last) {
  const auto& steps = memory_.steps;
  std::size_t count = 0;
  kernels::on_active_cpu([&] {
    for (std::uint32_t i = last; steps[i].match.end > learnt_; i = steps[i].previous, ++count) {
      const Match& match = steps[i].match;
      const Step& previous = steps[steps[i].previous];
      for (std::size_t position = previous.match.end; position < match.start; ++position) {
        literal_prices_.count(text_.bytes[position]);
      }
      prices_.count(match.start - previous.match.end, match.end - match.start, match.offset,
                    recency(previous, match.offset));
    }
  });
  if (count != 0) {
    const std::size_t end = steps[last].match.end;
    matches_per_batch_ = count * kernels::kBatchBytes / (end - std::exchange(learnt_, end));
    prices_.update();
  }
}

// 0 for the offset of `step`, 1 for the one before, and 2 for any other.
inline unsigned PricedParse::recency(const Step& step, std::uint32_t offset) const {
  const unsigned rank = (offset != step.match.offset ? 1U : 0U)
                        << (offset != step.other_offset ? 1 : 0);
  return has_recent_offsets_ ? rank : 2;
}

inline Price PricedParse::literals_before(std::size_t position) const {
  return memory_.literal_sums[position - text_.floor];
}

}  // namespace huff::native
