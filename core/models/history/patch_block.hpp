#pragma once

#include <span>

#include "models/model.hpp"
#include "models/numbers/model.hpp"
#include "search/history_finder.hpp"

// Patch blocks: literals, and matches whose source may lie in the dictionary. A short patch is one
// stream of bits in codes that both sides know. A long one has columns of numbers, and its literals
// are blocks of their own. docs/internals/native-patches.md specifies both.
namespace huff::native {

// Adds the content up to `end` as a block. `matches` start with the empty first one. Many literals
// are coded at `literal_level`.
void write_patch(const Contest& job, std::span<const PatchMatch> matches, std::size_t end,
                 int literal_level);

void read_short_patch(PayloadReader& in, const BlockTarget& target);
void read_patch(PayloadReader& in, const BlockTarget& target);

// The prefix code of a source's kind in a short patch.
struct KindCode {
  Byte bits;
  Byte length_bits;
};
inline constexpr KindCode kKindCodes[kSourceKinds] = {{0, 2}, {2, 3}, {6, 3},
                                                      {3, 3}, {7, 3}, {1, 2}};

// The columns of a long patch take the number models below this one.
inline constexpr ModelId kPatchModelLimit = ModelId::differences;

inline constexpr std::size_t kMaxShortLiterals = 4096;
inline constexpr unsigned kLiteralCountOrder = 6;

// Nearly every run of literals is shorter, so one copy of this size spares a loop.
inline constexpr std::size_t kUsualLiterals = 32;

// The size of the field that says how many bits the first `count` literals take.
constexpr unsigned half_size_bits(std::size_t count) {
  return std::bit_width(LiteralCode::kMaxBits * count);
}

}  // namespace huff::native
