// The kernels in 64-bit words, eight symbols a step.
#include "kernels/kernels.hpp"

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/counting.hpp"
#include "kernels/generic/planes.hpp"

namespace huff::kernels {
namespace {

using Word = std::uint64_t;

constexpr Word kEachByte = 0x0101010101010101;

constexpr ByteTable<1, 256> kOnes([](unsigned, unsigned mask) { return __builtin_popcount(mask); });

// Where each merged byte lies among eight left and then eight right symbols.
constexpr ByteTable<256, 8> kMergeSource([](unsigned mask, unsigned i) {
  return index_in_side(mask, i) + 8 * (mask >> i & 1);
});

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

void translate(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = table[in[i]];
  }
}

template <bool kKeepLeft>
void deal(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left, Byte* right) {
  std::size_t ones = 0;
  for (std::size_t i = 0; i < count; i += 8) {
    unsigned mask = 0;
    for (unsigned j = 0; j < 8; ++j) {
      const Byte rank = ranks[i + j];
      if constexpr (kKeepLeft) {
        left[i + j - ones] = rank;
      }
      right[ones] = rank;
      const unsigned bit = rank >= split ? 1 : 0;
      ones += bit;
      mask |= bit << j;
    }
    *bitmap++ = static_cast<Byte>(mask);
  }
}

void partition(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
               Byte* right) {
  (left != nullptr ? deal<true> : deal<false>)(ranks, count, split, bitmap, left, right);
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
    Byte sides[16];
    store(sides, next_left(8 - ones));
    store(sides + 8, load<Word>(right));
    right += ones;
    for (unsigned j = 0; j < 8; ++j) {
      out[i + j] = sides[kMergeSource.rows[mask][j]];
    }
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
    .add_counts = add_counts,
    .predict_cost = predict_cost,
    .translate = translate,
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
