#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/workspace.hpp"
#include "kernels/match_kernels.hpp"
#include "search/history.hpp"
#include "search/trails.hpp"

namespace huff::native {

inline constexpr std::size_t kMaxPatchMatches = 16384;

// A match, and the trails after it.
struct PatchMatch {
  // The empty one before a block's first.
  static PatchMatch first(std::size_t position) {
    return {Trails::at(position), static_cast<std::uint32_t>(position), 0, SourceKind::place};
  }
  // The one after this that repeats `source` from `from` to `to`, under its cheapest name.
  [[nodiscard]] PatchMatch next(std::uint64_t source, std::size_t from, std::size_t to,
                                std::size_t history_bytes, const ValueBits& bits) const;

  [[nodiscard]] std::size_t end() const { return trails.last.end; }
  [[nodiscard]] std::size_t size_bytes() const { return end() - start; }
  [[nodiscard]] std::uint64_t source() const { return trails.last.place - size_bytes(); }

  Trails trails;
  std::uint32_t start;
  std::uint32_t value;  // What `kind` needs beside the trails.
  SourceKind kind;
};

inline PatchMatch PatchMatch::next(std::uint64_t source, std::size_t from, std::size_t to,
                                   std::size_t history_bytes, const ValueBits& bits) const {
  const std::uint64_t values[] = {source - trails.last.along(from),
                                  source - trails.other.along(from),
                                  folded(source - trails.last.place),
                                  folded(source - trails.other.place),
                                  std::uint64_t{history_bytes} + from - 1 - source,
                                  source};
  // A bit for each kind that can name it. The first is the cheapest.
  const auto bit = [](bool can, unsigned at) { return unsigned{can} << at; };
  const int best = std::countr_zero(
      bit(values[0] == 0, 0) | bit(values[1] == 0, 1) | bit(values[2] >> bits[2] == 0, 2) |
      bit(values[3] >> bits[3] == 0, 3) | bit(source >= history_bytes, 4) | bit(true, 5));
  const auto best_kind = static_cast<SourceKind>(best);
  return {trails.after(best_kind, {source + (to - from), to}), static_cast<std::uint32_t>(from),
          static_cast<std::uint32_t>(values[best]), best_kind};
}

// Finds where a segment repeats its history or itself. The result depends on the arguments alone.
class HistoryFinder {
 public:
  // The segment probably resembles the history from `likely_place` on.
  HistoryFinder(Workspace& workspace, const History& history, Bytes segment, int level,
                std::uint64_t likely_place);

  // The matches of a block that starts at `from`, after the empty first one. The block ends with
  // the last of them if there are kMaxPatchMatches, and else with the segment.
  std::span<const PatchMatch> find(std::size_t from);

 private:
  struct Effort;
  struct Repeat;
  struct SourceWords;

  [[nodiscard]] SourceWords words_of(std::uint64_t source, std::size_t position) const;
  [[nodiscard]] Repeat measure(std::uint64_t source, std::size_t position) const;
  [[nodiscard]] bool goes_past(std::uint64_t source, std::size_t position, std::size_t end) const;
  [[nodiscard]] int gain_bits(const Repeat& repeat) const;
  [[nodiscard]] const PatchMatch* kept_before(const Repeat& repeat) const;
  [[nodiscard]] std::uint32_t& own_entry(std::uint64_t hash) const;

  std::uint64_t scan(std::size_t& position);
  void sweep(std::size_t position, Repeat& best);
  void improve(std::size_t position, Repeat& best);
  void take(const Repeat& repeat);

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  const Effort& effort_;
  const std::size_t step_bytes_;  // Between look-ups among literals.
  const Bytes history_;
  const HistoryIndex& index_;
  const Bytes segment_;
  const std::uint64_t likely_place_;
  const ValueBits value_bits_;
  const unsigned own_bits_;
  const Scratch<std::uint32_t> own_;  // Where short strings last stood in the segment.
  const Scratch<PatchMatch> matches_;
  PatchMatch* latest_ = nullptr;
  std::size_t next_sweep_;
  std::size_t strides_per_sweep_ = 1;
};

}  // namespace huff::native
