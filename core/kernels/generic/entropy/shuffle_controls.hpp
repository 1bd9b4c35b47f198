#pragma once

#include "kernels/generic/byte_table.hpp"

// Controls for a 16-byte shuffle, which stands in for compress and expand on CPUs without them.
namespace huff::kernels {
namespace {

using MaskTable = ByteTable<256, 16>;
using FieldTable = ByteTable<kMaxFieldBits + 1, 16>;

// Which of eight symbols goes to place `to` of `places`, when the left ones fill them from the
// front and the right ones from the back; 0 for a place between.
constexpr unsigned deal_source(unsigned mask, unsigned to, unsigned places) {
  for (unsigned from = 0; from < 8; ++from) {
    const unsigned index = index_in_side(mask, from);
    if (to == ((mask >> from & 1) != 0 ? places - 1 - index : index)) {
      return from;
    }
  }
  return 0;
}

// A deal control is the sum of two rows. The first leaves a gap of eight places, and the second,
// which has eight zeros on each side, is read at an offset that makes it fall into that gap.
inline constexpr MaskTable kDealFirst([](unsigned mask, unsigned i) {
  return deal_source(mask, i, 16);
});
inline constexpr ByteTable<257, 16> kDealSecond([](unsigned mask, unsigned i) {
  return i < 8 ? 0 : 8 + deal_source(mask, i - 8, 8);
});

// A merge control holds i for right symbol i and ~i for left symbol i. A shuffle gives zero for a
// negative index, so the control picks from the right side and its complement from the left.
// It is the sum of two rows, the first of which advances the second by its own count of ones.
constexpr unsigned merge_index(unsigned mask, unsigned position, unsigned lefts_before) {
  const unsigned index = index_in_side(mask, position);
  return (mask >> position & 1) != 0 ? index : ~(index + lefts_before);
}
inline constexpr MaskTable kMergeFirst([](unsigned mask, unsigned i) {
  return i < 8 ? merge_index(mask, i, 0) : __builtin_popcount(mask);
});
inline constexpr MaskTable kMergeSecond([](unsigned mask, unsigned i) {
  return i < 8 ? 0 : merge_index(mask, i - 8, 8);
});

// By field size: each word's first `bits` bytes moved together.
inline constexpr FieldTable kGather([](unsigned bits, unsigned i) {
  return bits == 0 ? 0 : i / bits * 8 + i % bits;
});

// By field size, for the even or the odd fields: the two bytes that hold each, and the 16-bit
// factor that moves it to the start of the upper one.
template <unsigned kParity>
constexpr FieldTable kFieldBytes([](unsigned bits, unsigned i) {
  return (i / 2 * 2 + kParity) * bits / 8 + i % 2;
});
template <unsigned kParity>
constexpr FieldTable kFieldFactors([](unsigned bits, unsigned i) {
  return 256U >> (i / 2 * 2 + kParity) * bits % 8 >> i % 2 * 8;
});

}  // namespace
}  // namespace huff::kernels
