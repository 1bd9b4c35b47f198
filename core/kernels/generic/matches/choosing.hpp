#pragma once

#include "kernels/generic/matches/comparing.hpp"
#include "kernels/generic/matches/word_lanes.hpp"

// The last step of the finder in anchors.hpp.
namespace huff::kernels {
namespace {

inline void spans_one_by_one(const std::uint64_t* differences, const std::uint32_t* positions,
                             std::size_t count, std::uint32_t* starts, std::uint32_t* ends) {
  for (std::size_t i = 0; i < count; ++i) {
    starts[i] = positions[i] - high_zeros(differences[i] << 32 | std::uint64_t{1} << 31);
    ends[i] = positions[i] + low_zeros(differences[i] >> 32 | std::uint64_t{1} << 32);
  }
}

// Turns hits into matches, which overlap at first. They are worked on in place, after those that
// are chosen already.
template <typename Isa>
class Choice {
 public:
  // No hit that ends by `covered` is kept.
  Choice(Matches& matches, std::size_t covered)
      : starts_(matches.starts + matches.count),
        ends_(matches.ends + matches.count),
        offsets_(matches.offsets + matches.count),
        covered_(covered) {}

  // Both return how many matches there are.
  std::size_t list(const Text& text, const Candidates& hits) {
    find_spans(text, hits);
    return keep_advancing(hits, 1);
  }

  std::size_t choose(const Text& text, const Candidates& hits) {
    find_spans(text, hits);
    const std::size_t count = drop_needless(keep_advancing(hits, kMinProgressBytes));
    starts_[0] = larger(starts_[0], covered_);
    for (std::size_t i = 1; i < count; i += kLanes) {
      store(starts_ + i, larger(load<Words>(starts_ + i), load<Words>(ends_ + i - 1)));
    }
    return count;
  }

 private:
  using Lanes = WordLanes<Isa>;
  using Words = typename Lanes::Words;
  static constexpr std::size_t kLanes = Lanes::kCount;
  // A match must reach this far past all before it to be worth its codes.
  static constexpr std::uint32_t kMinProgressBytes = 4;
  // A match is needless if the others leave at most this much of it: so many literals are cheaper.
  static constexpr std::uint32_t kNeedlessBytes = 3;

  // So many hits are measured at a time, which keeps the lists on the stack small.
  static constexpr std::size_t kSliceHits = 1024;

  void find_spans(const Text& text, const Candidates& hits) {
    std::size_t reach = covered_;
    for (std::size_t first = 0; first < hits.count; first += kSliceHits) {
      const std::size_t end = smaller(first + kSliceHits, hits.count);
      measure(text, hits, first, end);
      reach = lengthen(text, hits, first, end, reach);
    }
  }

  // The first loop waits for memory, and so does nothing else.
  void measure(const Text text, const Candidates& hits, std::size_t first, std::size_t end) {
    static_assert(kLookBackBytes == 32 && kLookAheadBytes == 32);
    std::uint64_t differences[kSliceHits + kLanes];
    // The positions ascend, so only the last can be near the text's end.
    std::size_t early = end;
    while (early != first && hits.positions[early - 1] + kLookAheadBytes > text.end) {
      --early;
      differences[early - first] =
          differences_near_ends(text, hits.positions[early], hits.offsets[early]);
    }
#pragma GCC unroll 4
    for (std::size_t i = first; i < early; ++i) {
      const std::size_t position = hits.positions[i];
      const std::size_t source = position - hits.offsets[i];
      if (source < kLookBackBytes) [[unlikely]] {
        differences[i - first] = differences_near_ends(text, position, position - source);
      } else {
        Comparing<Isa>::compare_around(text.bytes + position, text.bytes + source,
                                       &differences[i - first]);
      }
    }
    Isa::spans(differences, hits.positions + first, end - first, starts_ + first, ends_ + first);
  }

  [[gnu::noinline]] static std::uint64_t differences_near_ends(const Text& text,
                                                               std::size_t position,
                                                               std::size_t offset) {
    const Text ahead{text.bytes, 0, smaller(text.end, position + kLookAheadBytes), 0};
    const std::size_t after = Comparing<Isa>::end_of(ahead, position, offset) - position;
    const std::size_t before =
        position - Comparing<Isa>::start_of(text.bytes, position, offset,
                                            position - smaller(position, kLookBackBytes));
    return std::uint64_t{1} << kLookBackBytes << after |
           std::uint64_t{1} << (kLookBackBytes - 1) >> before;
  }

  // Follows the matches that fill their look-ahead. One inside another is left short, so that each
  // byte is passed only once. Takes and returns the furthest end that it has found.
  std::size_t lengthen(const Text& text, const Candidates& hits, std::size_t first, std::size_t end,
                       std::size_t reach) {
    std::uint32_t open[kSliceHits + kLanes];
    std::size_t open_count = 0;
    store(ends_ + end, Words{});
    for (std::size_t i = first; i < end; i += kLanes) {
      const unsigned is_open =
          Isa::below(load<Words>(hits.positions + i) + std::uint32_t{kLookAheadBytes - 1},
                     load<Words>(ends_ + i));
      Isa::store_kept(open + open_count, Lanes::indexes() + Lanes::all(i), is_open);
      open_count += Isa::count_kept(is_open);
    }
    for (std::size_t i = 0; i < open_count; ++i) {
      std::uint32_t& match_end = ends_[open[i]];
      if (match_end > reach) {
        match_end = Comparing<Isa>::end_of(text, match_end, hits.offsets[open[i]]);
        reach = larger<std::size_t>(reach, match_end);
      }
    }
    return reach;
  }

  std::size_t keep_advancing(const Candidates& hits, std::uint32_t progress_bytes) {
    std::size_t kept = 0;
    Words reach = Lanes::all(covered_);
    for (std::size_t i = 0, count = hits.count; i < count; i += kLanes) {
      const auto starts = load<Words>(starts_ + i);
      const auto ends = load<Words>(ends_ + i);
      const Words reaches = Lanes::running_maximum(ends);
      const Words before = larger(reach, Lanes::template shifted<1>(reach, reaches));
      const unsigned is_kept = Isa::below(larger(before, starts) + (progress_bytes - 1), ends);
      kept = keep(kept, starts, ends, load<Words>(hits.offsets + i), is_kept);
      reach = larger(reach, Lanes::last(reaches));
    }
    return kept;
  }

  // A match is needless if the next starts about where it does, or where the one before ends. The
  // second holds only while the one before stays.
  std::size_t drop_needless(std::size_t count) {
    // The last match has no next, and those past it are all needless.
    store(starts_ + count, Words{});
    store(starts_ + count + 1, Words{});
    starts_[count] = INT32_MAX;
    std::size_t kept = 0;
    Words previous_ends = Lanes::all(covered_);
    unsigned was_doubtful = 0;
    for (std::size_t i = 0; i < count; i += kLanes) {
      const auto starts = load<Words>(starts_ + i);
      const auto ends = load<Words>(ends_ + i);
      const auto next = load<Words>(starts_ + i + 1);
      const Words before = Lanes::template shifted<1>(previous_ends, ends);
      const unsigned is_covered = Isa::below(next, starts + (kNeedlessBytes + 1));
      const unsigned is_doubtful = is_covered | Isa::below(next, before + (kNeedlessBytes + 1));
      const unsigned is_needless = is_covered | (is_doubtful & ~(is_doubtful << 1 | was_doubtful));
      kept =
          keep(kept, starts, ends, load<Words>(offsets_ + i), is_needless ^ ((1U << kLanes) - 1));
      previous_ends = ends;
      was_doubtful = is_doubtful >> (kLanes - 1);
    }
    return kept;
  }

  std::size_t keep(std::size_t kept, Words starts, Words ends, Words offsets, unsigned is_kept) {
    Isa::store_kept(starts_ + kept, starts, is_kept);
    Isa::store_kept(ends_ + kept, ends, is_kept);
    Isa::store_kept(offsets_ + kept, offsets, is_kept);
    return kept + Isa::count_kept(is_kept);
  }

  std::uint32_t* const starts_;
  std::uint32_t* const ends_;
  std::uint32_t* const offsets_;
  const std::uint32_t covered_;
};

template <typename Isa>
[[gnu::flatten]] void choose_matches(const Text& text, const Candidates& hits, Matches& matches) {
  const std::size_t covered = matches.count != 0 ? matches.ends[matches.count - 1] : text.floor;
  matches.count += Choice<Isa>(matches, covered).choose(text, hits);
}

template <typename Isa>
[[gnu::flatten]] void list_matches(const Text& text, const Candidates& hits, std::size_t reach,
                                   Matches& matches) {
  matches.count = 0;
  matches.count = Choice<Isa>(matches, reach).list(text, hits);
}

}  // namespace
}  // namespace huff::kernels
