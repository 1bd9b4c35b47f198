#pragma once

#include "kernels/generic/matches/comparing.hpp"
#include "kernels/generic/matches/word_lanes.hpp"

// From matches to the planes of a block, and the naming of recent offsets both ways.
namespace huff::kernels {
namespace {

inline Byte* gather_literals(const Text& text, const Matches& matches, Byte* out) {
  // Nearly every run of literals is shorter, so one copy of this size spares a loop.
  constexpr std::size_t kUsualBytes = 32;
  const Byte* const bytes = text.bytes;
  const std::size_t end = text.end;
  std::size_t position = text.floor;
  for (std::size_t i = 0, count = matches.count; i < count; ++i) {
    const std::size_t size_bytes = matches.starts[i] - position;
    if (size_bytes <= kUsualBytes && position + kUsualBytes <= end) [[likely]] {
      std::memcpy(out, bytes + position, kUsualBytes);
    } else {
      std::memcpy(out, bytes + position, size_bytes);
    }
    out += size_bytes;
    position = matches.ends[i];
  }
  return out;
}

template <typename Isa>
void split_matches(const Text& text, const Matches& matches, std::size_t carried,
                   PlaneCursor& planes) {
  using Lanes = WordLanes<Isa>;
  using Words = typename Lanes::Words;
  PlaneCursor to = planes;
  const std::size_t count = matches.count;
  Words previous_ends = Lanes::all(text.floor - carried);
  for (std::size_t i = 0; i < count; i += Lanes::kCount) {
    const auto put = [&](Words lengths, Byte* plane, std::uint32_t*& long_lengths) {
      Isa::store_low_bytes(plane + i, smaller(lengths, Lanes::all(kLongLength)));
      const unsigned is_long = Isa::below(Lanes::all(kLongLength - 1), lengths) &
                               ((1U << smaller(count - i, Lanes::kCount)) - 1);
      Isa::store_kept(long_lengths, lengths - kLongLength, is_long);
      long_lengths += Isa::count_kept(is_long);
    };
    const auto starts = load<Words>(matches.starts + i);
    const auto ends = load<Words>(matches.ends + i);
    put(starts - Lanes::template shifted<1>(previous_ends, ends), to.literal_lengths,
        to.long_literal_lengths);
    put(ends - starts - Lanes::all(kMinMatchBytes), to.match_lengths, to.long_match_lengths);
    previous_ends = ends;
  }
  to.literals = gather_literals(text, matches, to.literals);
  to.literal_lengths += count;
  to.match_lengths += count;
  planes = to;
}

template <typename Isa>
void name_offsets(const std::uint32_t* offsets, std::size_t count, std::uint32_t* values) {
  using Lanes = WordLanes<Isa>;
  using Words = typename Lanes::Words;
  for (std::size_t i = 0; i < count; i += Lanes::kCount) {
    const auto step = load<Words>(offsets + i);
    Words named = step + Lanes::all(kRecentOffsets - 1);
#pragma GCC unroll 16
    for (std::size_t back = kRecentOffsets; back > 0; --back) {
      named = load<Words>(offsets + i - back) == step ? Lanes::all(back - 1) : named;
    }
    store(values + i, named);
  }
}

inline void resolve_one_by_one(std::uint32_t* offsets, std::size_t count) {
  for (std::uint32_t* next = offsets; next < offsets + count; ++next) {
    const std::uint32_t value = *next;
    *next = value - (kRecentOffsets - 1);
    const std::size_t back = (value + std::size_t{1}) & -one_if(value < kRecentOffsets);
    *next = *(next - back);
  }
}

}  // namespace
}  // namespace huff::kernels
