#pragma once

#include "kernels/generic/matches/anchors.hpp"
#include "kernels/generic/matches/choosing.hpp"
#include "kernels/generic/matches/copying.hpp"
#include "kernels/generic/matches/splitting.hpp"
#include "kernels/generic/matches/walking.hpp"

// The match kernels, written once for any `Isa`. That is a struct of the few operations which the
// compiler's vector types lack; portable/matches.cpp says what each does.
namespace huff::kernels {
namespace {

template <typename Isa>
constexpr MatchKernels kMatchKernels = {
    .list_anchors = Isa::list_anchors,
    .look_up = look_up<Isa>,
    .refine = refine<Isa>,
    .keep_hits = keep_hits<Isa>,
    .choose_matches = choose_matches<Isa>,
    .list_matches = list_matches<Isa>,
    .walk_matches = walk_matches<Isa>,
    .skim = skim<Isa>,
    .equal_bytes = Comparing<Isa>::equal_bytes,
    .match_start = Comparing<Isa>::start_of,
    .match_after = Comparing<Isa>::template match_after<kMinMatchBytes>,
    .split_matches = split_matches<Isa>,
    .name_offsets = name_offsets<Isa>,
    .resolve_offsets = Isa::resolve_offsets,
    .sum_lengths = sum_lengths<Isa>,
    .copy_matches = copy_matches<Isa>,
};

// What an `Isa` inherits unless it has something faster.
template <typename Isa>
struct PlainLoops {
  // Whether differences() beats comparing two words.
  static constexpr bool kHasQuickMasks = true;
  // Runs of literals are copied in steps of this, so that most take only one.
  static constexpr std::size_t kUsualLiterals = 32;
  static constexpr auto list_anchors = list_anchors_bit_by_bit<Isa>;
  template <std::size_t kWords>
  static constexpr auto enter = enter_one_by_one<kWords>;
  static constexpr auto resolve_offsets = resolve_one_by_one;
  // From the differences around each position to how far its bytes are equal on each side. Loose.
  static constexpr auto spans = spans_one_by_one;

  static std::size_t count_kept(unsigned is_kept) { return __builtin_popcount(is_kept); }
};

}  // namespace
}  // namespace huff::kernels
