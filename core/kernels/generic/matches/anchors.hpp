#pragma once

#include "kernels/generic/matches/comparing.hpp"
#include "kernels/generic/matches/word_lanes.hpp"

// The first steps of the finder for text with many short matches. A greedy search of such text
// mostly waits for mispredicted branches. Here each step is a loop over a whole batch, with no
// branch on the data: list the anchors, look them up, keep the hits, choose among them.
namespace huff::kernels {
namespace {

// A bit for each anchor among the kStride bytes at `at`.
template <typename Isa>
std::uint64_t anchors_at(const Byte* at) {
  using Vector = VectorOf<Byte, Isa::kWidth>;
  // In a run of one byte no position stands out, so every sixteenth is taken.
  constexpr std::uint64_t kInRuns = 0x0001000100010001;
  std::uint64_t is_above = 0;
  std::uint64_t is_not_level = 0;
  for (std::size_t i = 0; i < kStride; i += Isa::kWidth) {
    const auto before = load<Vector>(at + i - 1);
    const auto byte = load<Vector>(at + i);
    const auto after = load<Vector>(at + i + 1);
    const Vector lower = before < after ? before : after;
    is_above |= Isa::differences(lower < byte ? lower : byte, byte) << i;
    is_not_level |= Isa::differences(before > after ? before : after, byte) << i;
  }
  return ~is_above & (is_not_level | kInRuns);
}

template <typename Isa>
void list_anchors_bit_by_bit(const Byte* text, std::size_t from, std::size_t count,
                             Candidates& anchors) {
  // Text rarely has more in a stride. Writing them all, needed or not, saves a branch for each.
  constexpr std::size_t kUsualAnchors = 24;
  constexpr std::uint64_t kLastBit = std::uint64_t{1} << 63;
  std::uint32_t* out = anchors.positions;
  for (std::size_t first = from; first < from + count; first += kStride) {
    std::uint64_t bits = anchors_at<Isa>(text + first);
    std::uint32_t* const end = out + __builtin_popcountll(bits);
#pragma GCC unroll 24
    for (std::size_t i = 0; i < kUsualAnchors; ++i, bits &= bits - 1) {
      out[i] = first + low_zeros(bits | kLastBit);
    }
    for (out += kUsualAnchors; bits != 0; bits &= bits - 1) {
      *out++ = first + low_zeros(bits);
    }
    out = end;
  }
  anchors.count = out - anchors.positions;
}

template <typename Isa>
void keep_hits(const Text& text, Candidates& candidates) {
  using Lanes = WordLanes<Isa>;
  using Words = typename Lanes::Words;
  constexpr unsigned kEveryEighth = 0x0101;
  const Words max_offset = Lanes::all(text.max_offset);

  const std::size_t count = candidates.count;
  std::size_t kept = 0;
  Words previous{};
  // An offset of 0 is no hit.
  store(candidates.offsets + count, previous);
  for (std::size_t i = 0; i < count; i += Lanes::kCount) {
    const auto positions = load<Words>(candidates.positions + i);
    const auto offsets = load<Words>(candidates.offsets + i);
    const unsigned is_new =
        Isa::below(Words{}, offsets ^ Lanes::template shifted<1>(previous, offsets));
    const unsigned is_kept =
        Isa::below(offsets - 1, smaller(positions, max_offset)) & (is_new | kEveryEighth >> i % 8);
    Isa::store_kept(candidates.positions + kept, positions, is_kept);
    Isa::store_kept(candidates.offsets + kept, offsets, is_kept);
    kept += Isa::count_kept(is_kept);
    previous = offsets;
  }
  candidates.count = kept;
}

}  // namespace
}  // namespace huff::kernels
