// The kernels in 64-bit words, eight symbols a step.
#include "kernels/kernels.hpp"

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/planes.hpp"

namespace huff::kernels {
namespace {

using Word = std::uint64_t;

constexpr Word kEachByte = 0x0101010101010101;

// A word for the left side and one for the right, worked on together.
using Sides = VectorOf<Word, 16>;

// By bitmap byte: which bytes of a word belong to each side.
constexpr ByteTable<256, 16> kOfSide([](unsigned mask, unsigned i) {
  return (mask >> i % 8 & 1) == i / 8 ? 0xFF : 0;
});

// Closing a side's gaps moves each byte down by 1, then 2, then 4 places, as the bits of its
// distance say; no two ever collide. By bitmap byte: the bytes that move in the step of kPlaces.
template <unsigned kPlaces>
constexpr ByteTable<256, 16> kMoving([](unsigned mask, unsigned i) {
  for (unsigned from = i % 8; from < 8 && from < i % 8 + kPlaces; ++from) {
    const unsigned distance = from - index_in_side(mask, from);
    if ((mask >> from & 1) == i / 8 && from - distance % kPlaces == i % 8) {
      return (distance & kPlaces) != 0 ? 0xFF : 0;
    }
  }
  return 0;
});

template <unsigned kPlaces>
Sides close_gaps(Sides sides, std::size_t mask) {
  const Sides moving = sides & load<Sides>(kMoving<kPlaces>.rows[mask]);
  return (sides ^ moving) | moving >> 8 * kPlaces;
}

template <unsigned kPlaces>
Sides open_gaps(Sides sides, std::size_t mask) {
  return sides ^ ((sides ^ sides << 8 * kPlaces) & load<Sides>(kMoving<kPlaces>.rows[mask]));
}

// Bit i is set where byte i of `word` is at least that of `splits`.
std::size_t at_least(Word word, Word splits) {
  constexpr Word kTops = 0x80 * kEachByte;
  const Word low_bits_reach = (word | kTops) - (splits & ~kTops);
  const Word tops = (word & ~splits) | (~(word ^ splits) & low_bits_reach);
  return (tops & kTops) * 0x0002040810204081 >> 56;
}

// Without a popcount instruction, adding bits side by side beats a library call a word.
std::size_t count_ones(const Byte* bitmap, std::size_t count) {
  std::size_t ones = 0;
  for (std::size_t i = 0; i < count / 64; ++i) {
    auto word = load<Word>(bitmap + 8 * i);
    word -= word >> 1 & 0x55 * kEachByte;
    word = (word & 0x33 * kEachByte) + (word >> 2 & 0x33 * kEachByte);
    ones += ((word + (word >> 4)) & 0x0F * kEachByte) * kEachByte >> 56;
  }
  return ones + count_ones_by_words(bitmap + count / 64 * 8, count % 64);
}

template <bool kKeepLeft>
std::size_t deal(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                 Byte* right) {
  const Word splits = split * kEachByte;
  std::size_t ones = 0;
  std::size_t mask = 0;
  for (std::size_t i = 0; i < count; i += 8) {
    const auto word = load<Word>(ranks + i);
    mask = at_least(word, splits);
    *bitmap++ = static_cast<Byte>(mask);
    Sides sides = word & load<Sides>(kOfSide.rows[mask]);
    sides = close_gaps<4>(close_gaps<2>(close_gaps<1>(sides, mask), mask), mask);
    if constexpr (kKeepLeft) {
      store(left + i - ones, sides[0]);
    }
    store(right + ones, sides[1]);
    ones += kOnes.rows[0][mask];
  }
  return ones - ones_past_end<8>(mask, count);
}

std::size_t partition(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                      Byte* right) {
  return (left != nullptr ? deal<true> : deal<false>)(ranks, count, split, bitmap, left, right);
}

void pack(const Byte* ranks, std::size_t count, Byte base, unsigned field_bits, Byte* fields) {
  const Word field_mask = ((1U << field_bits) - 1) * kEachByte;
  for (std::size_t i = 0; i < count; i += 8, fields += field_bits) {
    // Only a byte past the end can be below `base`, and its borrow runs further past the end.
    Word word = (load<Word>(ranks + i) - base * kEachByte) & field_mask;
    word = (word & 0x00FF00FF00FF00FF) | (word & 0xFF00FF00FF00FF00) >> (8 - field_bits);
    word = (word & 0x0000FFFF0000FFFF) | (word & 0xFFFF0000FFFF0000) >> (16 - 2 * field_bits);
    word = (word & 0x00000000FFFFFFFF) | (word & 0xFFFFFFFF00000000) >> (32 - 4 * field_bits);
    store(fields, word);
  }
}

// `next_left(count)` gives eight left symbols and uses up `count` of them.
template <typename NextLeft>
void merge_with(const Byte* bitmap, std::size_t count, NextLeft next_left, const Byte* right,
                Byte* out) {
  for (std::size_t i = 0; i < count; i += 8) {
    const Byte mask = *bitmap++;
    const unsigned ones = kOnes.rows[0][mask];
    Sides sides = {next_left(8 - ones), load<Word>(right)};
    sides = open_gaps<1>(open_gaps<2>(open_gaps<4>(sides, mask), mask), mask);
    sides &= load<Sides>(kOfSide.rows[mask]);
    store(out + i, sides[0] | sides[1]);
    right += ones;
  }
}

void merge(const Byte* bitmap, std::size_t count, const Byte* left, const Byte* right, Byte* out) {
  const auto next_left = [&](unsigned used) {
    return load<Word>(std::exchange(left, left + used));
  };
  merge_with(bitmap, count, next_left, right, out);
}

void merge_leaf(const Byte* bitmap, std::size_t count, Byte left, const Byte* right, Byte* out) {
  const auto next_left = [&](unsigned /*used*/) { return left * kEachByte; };
  merge_with(bitmap, count, next_left, right, out);
}

void unpack(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
            Byte* out) {
  const Word field_mask = (1U << field_bits) - 1;
  for (std::size_t i = 0; i < count; i += 8, fields += field_bits) {
    auto word = load<Word>(fields);
    for (unsigned j = 0; j < 8; ++j, word >>= field_bits) {
      out[i + j] = table[word & field_mask];
    }
  }
}

}  // namespace

const Kernels kPortable = {
    .count_lanes = count_lanes,
    .add_counts = add_counts<16>,
    .predict_cost = predict_cost<16>,
    .list_values = list_values_one_by_one,
    .sort_by_length = sort_by_counting,
    .translate = translate_one_by_one,
    .partition = partition,
    .pack = pack,
    .count_ones = count_ones,
    .merge = merge,
    .merge_leaf = merge_leaf,
    .unpack = unpack,
    .split_planes = split_planes<16>,
    .join_planes = join_planes<16>,
};

}  // namespace huff::kernels
