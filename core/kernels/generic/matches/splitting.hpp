#pragma once

#include "kernels/generic/matches/comparing.hpp"
#include "kernels/generic/matches/word_lanes.hpp"

// From matches to the planes of a block, and the naming of recent offsets both ways.
namespace huff::kernels {
namespace {

template <typename Isa>
Byte* gather_literals(const Text& text, const Matches& matches, Byte* out) {
  constexpr std::size_t kStepBytes = Isa::kUsualLiterals;
  using Part = VectorOf < Byte, Isa::kWidth<kStepBytes ? Isa::kWidth : kStepBytes>;
  const Byte* const bytes = text.bytes;
  // The runs before the first `early` matches may be read a step past their ends.
  std::size_t early = matches.count;
  while (early != 0 && matches.starts[early - 1] + kStepBytes > text.end) {
    --early;
  }
  std::size_t position = text.floor;
  std::size_t i = 0;
  for (; i < early; position = matches.ends[i++]) {
    const std::size_t size_bytes = matches.starts[i] - position;
    std::size_t at = 0;
    do {
      for (const std::size_t end = at + kStepBytes; at < end; at += sizeof(Part)) {
        store(out + at, load<Part>(bytes + position + at));
      }
    } while (at < size_bytes);
    out += size_bytes;
  }
  for (; i < matches.count; position = matches.ends[i++]) {
    std::memcpy(out, bytes + position, matches.starts[i] - position);
    out += matches.starts[i] - position;
  }
  return out;
}

// Appends what each long length in `plane` has beyond kLongLength. `length_of(i)` gives all of it.
template <typename Isa>
void list_long_lengths(const Byte* plane, std::size_t count, auto length_of,
                       std::uint32_t*& longs) {
  using Bytes = VectorOf<Byte, Isa::kWidth>;
  for (std::size_t first = 0; first < count; first += Isa::kWidth) {
    const auto are_long = (Bytes)(load<Bytes>(plane + first) == Byte{kLongLength});
    const std::uint64_t valid = ~std::uint64_t{0} >> (64 - smaller(count - first, Isa::kWidth));
    for (std::uint64_t bits = Isa::differences(are_long, Bytes{}) & valid; bits != 0;
         bits &= bits - 1) {
      *longs++ = length_of(first + low_zeros(bits)) - kLongLength;
    }
  }
}

template <typename Isa>
void split_matches(const Text& text, const Matches& matches, std::size_t carried,
                   PlaneCursor& planes) {
  using Lanes = WordLanes<Isa>;
  using Words = typename Lanes::Words;
  PlaneCursor to = planes;
  const std::size_t count = matches.count;
  const auto first_literal = static_cast<std::uint32_t>(text.floor - carried);
  const Words longest = Lanes::all(kLongLength);
  Words previous_ends = Lanes::all(first_literal);
  for (std::size_t i = 0; i < count; i += Lanes::kCount) {
    const auto starts = load<Words>(matches.starts + i);
    const auto ends = load<Words>(matches.ends + i);
    Isa::store_low_bytes(
        to.literal_lengths + i,
        smaller(starts - Lanes::template shifted<1>(previous_ends, ends), longest));
    Isa::store_low_bytes(to.match_lengths + i,
                         smaller(ends - starts - Lanes::all(kMinMatchBytes), longest));
    previous_ends = ends;
  }
  const auto literal_length = [&](std::size_t i) {
    return matches.starts[i] - (i == 0 ? first_literal : matches.ends[i - 1]);
  };
  const auto match_length = [&](std::size_t i) {
    return matches.ends[i] - matches.starts[i] - kMinMatchBytes;
  };
  list_long_lengths<Isa>(to.literal_lengths, count, literal_length, to.long_literal_lengths);
  list_long_lengths<Isa>(to.match_lengths, count, match_length, to.long_match_lengths);
  to.literals = gather_literals<Isa>(text, matches, to.literals);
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
