// The finder goes from match to match. It passes literals until a short string is known: along one
// of the two trails, earlier in the segment, or in the dictionary. There it also asks for the long
// string, which tells apart the many places that start alike.
//
// A repeat is followed backwards too, and replaces the matches before it that it covers. That mends
// most wrong choices: a wrong source ends just where the text becomes distinct, so the next look-up
// finds the right one. The higher levels also try earlier places of a string, and later positions.
//
// A large dictionary's index has only the multiples of a stride. Now and then a *sweep* looks up as
// many neighbouring positions as the stride is long, of which one meets the index in any long
// repeat.
#include "search/history_finder.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include <huff/options.hpp>

namespace huff::native {
namespace {

using ShortStrings = HistoryIndex::ShortStrings;
using LongStrings = HistoryIndex::LongStrings;
using kernels::kWordBytes;

constexpr std::uint64_t kNoPosition = ShortStrings::kNone;

// About what a literal costs, and a match without its source's value.
constexpr int kLiteralBits = 6;
constexpr int kMatchBits = 12;
// How far back a repeat is followed into earlier matches. It bounds the time for each.
constexpr std::size_t kMaxReplacedBytes = 4096;
// After so many literals, the steps between look-ups grow by one.
constexpr std::size_t kLiteralsPerStep = 128;
constexpr std::size_t kMaxStridesPerSweep = 8;

// How many of the last `most` bytes before `a` and `b` are equal.
std::size_t equal_before(const Byte* a, const Byte* b, std::size_t most) {
  std::size_t count = 0;
  for (; count + kWordBytes <= most; count += kWordBytes) {
    if (const auto bits = load_word(a - count - kWordBytes) ^ load_word(b - count - kWordBytes)) {
      return count + std::countl_zero(bits) / 8;
    }
  }
  while (count < most && *(a - count - 1) == *(b - count - 1)) {
    ++count;
  }
  return count;
}

}  // namespace

struct HistoryFinder::Effort {
  // In a larger segment, only some of the literals are looked up.
  std::size_t careful_bytes;
  // So many positions from the first hit on are searched in full, for so many places of each
  // string.
  std::size_t positions;
  unsigned places;

  [[nodiscard]] std::size_t step_bytes(std::size_t segment_bytes, std::size_t history_bytes) const {
    // With a larger dictionary, each look-up misses the cache.
    constexpr std::size_t kCachedBytes = 256 * 1024;
    if (segment_bytes <= careful_bytes) {
      return 1;
    }
    return history_bytes <= kCachedBytes ? 2 : 4;
  }

  static const Effort& of(int level) {
    static constexpr Effort kLevels[kMaxLevel] = {
        {0, 0, 0},        {4096, 0, 0},     {65536, 0, 0},    {SIZE_MAX, 1, 1}, {SIZE_MAX, 2, 1},
        {SIZE_MAX, 2, 2}, {SIZE_MAX, 2, 4}, {SIZE_MAX, 3, 8}, {SIZE_MAX, 3, 16}};
    return kLevels[level - 1];
  }
};

// The bytes from `start` to `end` equal those from `source` on. It may start inside earlier
// matches.
struct HistoryFinder::Repeat {
  std::uint64_t source;
  std::size_t start;
  std::size_t end;
};

// Reads the word `step` bytes after a source, or the last one there is.
struct HistoryFinder::SourceWords {
  [[nodiscard]] std::uint64_t word(std::size_t step) const {
    return load_word(first + std::min(step, last_step));
  }

  const Byte* first;
  std::size_t last_step;
};

HistoryFinder::HistoryFinder(Workspace& workspace, const History& history, Bytes segment, int level,
                             std::uint64_t likely_place)
    : effort_(Effort::of(level)),
      step_bytes_(effort_.step_bytes(segment.size(), history.bytes().size())),
      history_(history.bytes()),
      index_(history.index(effort_.places > 1)),
      segment_(segment),
      likely_place_(likely_place),
      value_bits_(value_bits(history_.size(), segment.size())),
      own_bits_(std::clamp(bits_below(segment.size()), 7U, 17U) - 1),
      own_(workspace, std::size_t{1} << own_bits_),
      matches_(workspace, 1 + std::min(kMaxPatchMatches, segment.size() / kMinPatchMatchBytes)),
      next_sweep_(index_.long_strings.stride_bytes() == 1 ? SIZE_MAX : 0) {
  std::fill_n(own_.data(), std::size_t{1} << own_bits_, 0);
}

[[gnu::flatten]] std::span<const PatchMatch> HistoryFinder::find(std::size_t from) {
  *(latest_ = matches_.data()) = PatchMatch::first(from);
  for (std::size_t position = from; latest_ != &matches_[kMaxPatchMatches];) {
    const std::uint64_t source = scan(position);
    if (position + kWordBytes > segment_.size()) {
      break;
    }
    const bool has_long_string = position + LongStrings::kReadBytes <= segment_.size();
    const std::uint64_t hash = has_long_string ? LongStrings::hash(&segment_[position]) : 0;
    index_.long_strings.prefetch(hash);
    Repeat best = measure(source, position);
    // A look-up mostly misses the cache, and a trail that goes on this far is the right one.
    if (has_long_string && (best.end < position + LongStrings::kStringBytes ||
                            source != latest_->trails.last.along(position))) {
      const std::uint64_t place = index_.long_strings.find(hash);
      if (place != kNoPosition && goes_past(place, position, best.end)) {
        if (const Repeat repeat = measure(place, position); repeat.end > best.end) {
          best = repeat;
        }
      }
    }
    if (position >= next_sweep_) {
      sweep(position, best);
    }
    if (effort_.positions != 0) {
      improve(position, best);
    }
    if (best.end >= std::max(best.start, latest_->end()) + kMinPatchMatchBytes) {
      take(best);
    }
    position = std::max(position + 1, latest_->end());
  }
  return {matches_.data(), latest_ + 1};
}

// Moves on to a position where a short string is known, and returns its best source. Returns
// kNoPosition at the segment's end, and when a sweep is due.
std::uint64_t HistoryFinder::scan(std::size_t& position) {
  const std::size_t from = position;
  const std::size_t stop =
      std::min(std::max(segment_.size(), kWordBytes - 1) - (kWordBytes - 1), next_sweep_);
  const Trails& trails = latest_->trails;
  const SourceWords last = words_of(trails.last.along(from), from);
  const SourceWords other = words_of(trails.other.along(from), from);
  const Byte* const bytes = segment_.data();
  for (; position < stop;
       position += step_bytes_ + (position - trails.last.end) / kLiteralsPerStep) {
    const std::uint64_t word = load_word(bytes + position);
    const std::uint64_t hash = ShortStrings::hash(bytes + position);
    const std::uint32_t earlier = std::exchange(own_entry(hash), position);
    if ((last.word(position - from) ^ word) << 32 == 0) {
      return trails.last.along(position);
    }
    if ((other.word(position - from) ^ word) << 32 == 0) {
      return trails.other.along(position);
    }
    if ((load_word(bytes + earlier) ^ word) << (64 - 8 * ShortStrings::kStringBytes) == 0 &&
        position != 0) {
      return std::uint64_t{history_.size()} + earlier;
    }
    if (const std::uint64_t place = index_.short_strings.find(hash); place != kNoPosition) {
      return place;
    }
  }
  return kNoPosition;
}

void HistoryFinder::sweep(std::size_t position, Repeat& best) {
  const LongStrings& strings = index_.long_strings;
  const auto offer = [&](std::uint64_t source, std::size_t at) {
    if (source < history_.size() && goes_past(source, at, best.end)) {
      if (const Repeat repeat = measure(source, at);
          repeat.end > best.end && repeat.end >= at + kWordBytes) {
        best = repeat;
      }
    }
  };
  offer(likely_place_ + position, position);
  const std::size_t known_end = best.end;
  for (std::size_t at = position + 1;
       at < position + strings.stride_bytes() && at + LongStrings::kReadBytes <= segment_.size();
       ++at) {
    offer(strings.find(LongStrings::hash(&segment_[at])), at);
  }
  // Where rows have moved, each needs a sweep of its own. So one that pays is soon followed by
  // more.
  const bool has_paid = best.end > known_end;
  strides_per_sweep_ = has_paid ? 1 : std::min(strides_per_sweep_ + 1, kMaxStridesPerSweep);
  next_sweep_ = position + strides_per_sweep_ * strings.stride_bytes();
}

// Weighs all that the tables know at `position` and the next few.
void HistoryFinder::improve(std::size_t position, Repeat& best) {
  // Nothing is worth its time after a repeat this long.
  constexpr std::size_t kEnoughBytes = 4096;
  int best_gain_bits = gain_bits(best);
  for (std::size_t at = position;
       at < position + effort_.positions && at + LongStrings::kReadBytes <= segment_.size(); ++at) {
    const auto offer = [&](std::uint64_t source) {
      if (best.end < at + kEnoughBytes && source - at != best.source - best.start &&
          goes_past(source, at, std::max(best.end, at + 1) - 1)) {
        const Repeat repeat = measure(source, at);
        if (const int bits = gain_bits(repeat); bits > best_gain_bits) {
          best = repeat;
          best_gain_bits = bits;
        }
      }
    };
    const auto offer_places = [&](const auto& strings) {
      const std::uint64_t hash = strings.hash(&segment_[at]);
      std::uint64_t place = strings.find(hash);
      for (unsigned i = 0; i < effort_.places && place != kNoPosition; ++i) {
        offer(place);
        place = strings.earlier(place, hash);
      }
    };
    offer(latest_->trails.last.along(at));
    offer(latest_->trails.other.along(at));
    offer(std::uint64_t{history_.size()} +
          std::exchange(own_entry(ShortStrings::hash(&segment_[at])), at));
    offer_places(index_.long_strings);
    offer_places(index_.short_strings);
  }
  if (best_gain_bits <= 0) {
    best.end = best.start;
  }
}

void HistoryFinder::take(const Repeat& repeat) {
  const PatchMatch* const kept = kept_before(repeat);
  const std::size_t start = std::max(repeat.start, kept->end());
  latest_ = &matches_[kept - matches_.data() + 1];
  *latest_ = kept->next(repeat.source + (start - repeat.start), start, repeat.end, history_.size(),
                        value_bits_);
}

// A match gives way if what the repeat leaves of it is cheaper as literals.
const PatchMatch* HistoryFinder::kept_before(const Repeat& repeat) const {
  const PatchMatch* kept = latest_;
  while (repeat.start < kept->end() &&
         repeat.start * kLiteralBits <
             kept->start * kLiteralBits + kMatchBits + value_bits_[static_cast<Byte>(kept->kind)]) {
    --kept;
  }
  return kept;
}

// What taking it would save, against the matches so far and literals up to its end.
int HistoryFinder::gain_bits(const Repeat& repeat) const {
  const auto saved_bits = [&](const PatchMatch& match) {
    return static_cast<int>(match.size_bytes() * kLiteralBits - kMatchBits -
                            value_bits_[static_cast<Byte>(match.kind)]);
  };
  if (repeat.end < std::max(repeat.start, latest_->end()) + kMinPatchMatchBytes) {
    return 0;
  }
  const PatchMatch* kept = kept_before(repeat);
  const std::size_t start = std::max(repeat.start, kept->end());
  int bits = saved_bits(kept->next(repeat.source + (start - repeat.start), start, repeat.end,
                                   history_.size(), value_bits_));
  while (kept != latest_) {
    bits -= saved_bits(*++kept);
  }
  return bits;
}

// Empty if the source does not exist.
HistoryFinder::Repeat HistoryFinder::measure(std::uint64_t source, std::size_t position) const {
  const bool is_own = source >= history_.size();
  const Bytes text = is_own ? segment_ : history_;
  const std::uint64_t at = is_own ? source - history_.size() : source;
  if (is_own && at >= position) {
    return {source, position, position};
  }
  const Byte* const string = &segment_[position];
  const std::size_t after = cpu_.equal_bytes(
      string, &text[at], std::min<std::size_t>(segment_.size() - position, text.size() - at));
  const std::size_t before =
      equal_before(string, &text[at],
                   std::min({static_cast<std::size_t>(at), position - matches_[0].end(),
                             position - latest_->end() + kMaxReplacedBytes}));
  return {source - before, position - before, position + after};
}

// A quick test that a repeat of `source` must pass to take the byte at `end` too.
bool HistoryFinder::goes_past(std::uint64_t source, std::size_t position, std::size_t end) const {
  const std::size_t at = std::max(end, position + 3) - 3;
  return at + kWordBytes <= segment_.size() &&
         (words_of(source, position).word(at - position) ^ load_word(&segment_[at])) << 32 == 0;
}

// A source that does not exist gives the segment's first word, which is as good as any wrong one.
HistoryFinder::SourceWords HistoryFinder::words_of(std::uint64_t source,
                                                   std::size_t position) const {
  const std::uint64_t own = source - history_.size();
  const bool is_own = own < position;
  const bool has_word = history_.size() >= kWordBytes;
  const bool is_before_end = source <= history_.size() - kWordBytes;
  const bool is_in_history = has_word & is_before_end;
  const auto first = pick<std::uintptr_t>(
      is_in_history, reinterpret_cast<std::uintptr_t>(history_.data()) + source,
      reinterpret_cast<std::uintptr_t>(segment_.data()) + pick<std::uint64_t>(is_own, own, 0));
  // NOLINTNEXTLINE(performance-no-int-to-ptr): picking among integers takes no branch.
  return {reinterpret_cast<const Byte*>(first),
          pick<std::size_t>(is_in_history, history_.size() - kWordBytes - source,
                            -std::size_t{is_own})};
}

std::uint32_t& HistoryFinder::own_entry(std::uint64_t hash) const {
  return own_[hash >> (64 - own_bits_)];
}

}  // namespace huff::native
