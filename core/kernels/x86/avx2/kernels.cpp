// The kernels in AVX2. Byte shuffles, steered by tables indexed with eight bitmap bits, stand in
// for compress and expand. Nothing uses pdep or pext, which take hundreds of cycles before Zen 3.
#include "kernels/kernels.hpp"

#include <immintrin.h>

#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/planes.hpp"
#include "kernels/generic/entropy/shuffle_controls.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::kernels {
namespace {

using Vector = __m256i;
using Half = __m128i;

Vector load_twice(const Byte* from) { return _mm256_broadcastsi128_si256(load<Half>(from)); }

Vector load_halves(const Byte* low, const Byte* high) {
  return _mm256_setr_m128i(load<Half>(low), load<Half>(high));
}

Vector repeat(unsigned byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }

std::size_t list_values(const Counts& counts, unsigned floor, Byte* values,
                        std::uint32_t* listed_counts) {
  const Vector least = _mm256_set1_epi32(static_cast<int>(floor + 1));
  std::size_t size = 0;
  for (unsigned first = 0; first < 256; first += 8) {
    const Vector step = _mm256_cvtepu16_epi32(load<Half>(counts.of + first));
    const unsigned left_out = _mm256_movemask_ps((__m256)_mm256_cmpgt_epi32(least, step));
    const Half places = load<Half>(kDealFirst.rows[left_out]);
    store(values + size, _mm_add_epi8(places, _mm_set1_epi8(static_cast<char>(first))));
    store(listed_counts + size, _mm256_permutevar8x32_epi32(step, _mm256_cvtepu8_epi32(places)));
    size += 8 - _mm_popcnt_u32(left_out);
  }
  return size;
}

// A table of up to 128 bytes, in slices of 16. Each slice is stored XOR the one before it. An
// index selects from all slices up to its own, and is negative for the rest.
template <std::size_t kSlices>
class LookUp {
 public:
  explicit LookUp(const Byte* table) {
    slices_[0] = load_twice(table);
    for (std::size_t i = 1; i < kSlices; ++i) {
      slices_[i] = load_twice(table + 16 * i) ^ load_twice(table + 16 * (i - 1));
    }
  }

  Vector operator()(Vector indexes) const {
    Vector result = _mm256_shuffle_epi8(slices_[0], indexes);
    for (std::size_t i = 1; i < kSlices; ++i) {
      indexes = _mm256_subs_epi8(indexes, repeat(16));
      result ^= _mm256_shuffle_epi8(slices_[i], indexes);
    }
    return result;
  }

 private:
  Vector slices_[kSlices];
};

Byte lowest_byte(Vector bytes) {
  const Half half = _mm_min_epu8(_mm256_castsi256_si128(bytes), _mm256_extracti128_si256(bytes, 1));
  return _mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu8(half, _mm_srli_epi16(half, 8))));
}

// For whole vectors of bytes that lie within kSlices slices from `lowest` on.
template <std::size_t kSlices>
void translate_from(unsigned lowest, const Byte* in, std::size_t count, const Byte* table,
                    Byte* out) {
  const unsigned first = lowest + 16 * kSlices > 256 ? 256 - 16 * kSlices : lowest;
  const LookUp<kSlices> look_up(table + first);
  for (std::size_t i = 0; i < count; i += 32) {
    store(out + i, look_up(_mm256_sub_epi8(load<Vector>(in + i), repeat(first))));
  }
}

void translate_any(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  const LookUp<8> low(table);
  const LookUp<8> high(table + 128);
  for (std::size_t i = 0; i < count; i += 32) {
    const Vector bytes = load<Vector>(in + i);
    const Vector indexes = bytes & repeat(127);
    store(out + i, _mm256_blendv_epi8(low(indexes), high(indexes), bytes));
  }
}

// The time grows with the slices. Text needs half of them, and lengths and exponents fewer still.
void translate(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  // Deciding once for many bytes keeps the branches predictable.
  constexpr std::size_t kRunBytes = 1024;
  while (count >= 32) {
    const std::size_t run = count < kRunBytes ? count - count % 32 : kRunBytes;
    Vector lowests = repeat(255);
    Vector highests = repeat(0);
    for (std::size_t i = 0; i < run; i += 32) {
      lowests = _mm256_min_epu8(lowests, load<Vector>(in + i));
      highests = _mm256_max_epu8(highests, load<Vector>(in + i));
    }
    const unsigned lowest = lowest_byte(lowests);
    const unsigned spread = 255 - lowest_byte(~highests) - lowest;
    if (spread < 32) {
      translate_from<2>(lowest, in, run, table, out);
    } else if (spread < 64) {
      translate_from<4>(lowest, in, run, table, out);
    } else if (spread < 128) {
      translate_from<8>(lowest, in, run, table, out);
    } else {
      translate_any(in, run, table, out);
    }
    in += run;
    out += run;
    count -= run;
  }
  translate_one_by_one(in, count, table, out);
}

template <bool kKeepLeft>
std::size_t deal(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                 Byte* right) {
  const Vector splits = repeat(split);
  const Byte* const first_right = right;
  const auto* const firsts = reinterpret_cast<const Byte*>(&kDealFirst);
  const auto* const seconds = reinterpret_cast<const Byte*>(&kDealSecond);
  const Half reverse = _mm_setr_epi8(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  std::uint64_t masks = 0;
  for (std::size_t i = 0; i < count; i += kStride, bitmap += kStride / 8) {
    Half dealt[4];
    std::size_t ones_before[5] = {};
    for (std::size_t j = 0; j < 4; ++j) {
      if (j % 2 == 0) {
        const Vector step = load<Vector>(ranks + i + 16 * j);
        masks = static_cast<std::uint32_t>(
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(step, splits), step)));
        store<std::uint32_t>(bitmap + 2 * j, masks);
      }
      // The masks come scaled to their rows, which does not change their counts of ones.
      const std::size_t first = masks << 4 >> j % 2 * 16 & 0xFF0;
      const std::size_t second = masks >> 4 >> j % 2 * 16 & 0xFF0;
      const auto first_ones = _mm_popcnt_u64(first);
      ones_before[j + 1] = ones_before[j] + first_ones + _mm_popcnt_u64(second);
      const Half control = load<Half>(firsts + first) | load<Half>(seconds + second + first_ones);
      dealt[j] = _mm_shuffle_epi8(load<Half>(ranks + i + 16 * j), control);
    }
    // A Zen joins stores that follow each other to one cache line, so each side's come together.
    if constexpr (kKeepLeft) {
      for (std::size_t j = 0; j < 4; ++j) {
        store(left + i + 16 * j - ones_before[j], dealt[j]);
      }
      left -= ones_before[4];
    }
    for (std::size_t j = 0; j < 4; ++j) {
      store(right + ones_before[j], _mm_shuffle_epi8(dealt[j], reverse));
    }
    right += ones_before[4];
  }
  masks = count == 0 ? 0 : load<std::uint64_t>(bitmap - kStride / 8);
  return right - first_right - ones_past_end<kStride>(masks, count);
}

std::size_t partition(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                      Byte* right) {
  return (left != nullptr ? deal<true> : deal<false>)(ranks, count, split, bitmap, left, right);
}

void pack(const Byte* ranks, std::size_t count, Byte base, unsigned field_bits, Byte* fields) {
  const Vector bases = repeat(base);
  const Vector field_mask = repeat((1U << field_bits) - 1);
  const Vector pair_factors = _mm256_set1_epi16(static_cast<short>(1 | 256 << field_bits));
  const Vector quad_factors = _mm256_set1_epi32(1 | 65536 << 2 * field_bits);
  const Vector gap_bits = _mm256_set1_epi64x(32 - 4 * field_bits);
  const Vector low_quad = _mm256_set1_epi64x((1 << 4 * field_bits) - 1);
  const Vector gather = load_twice(kGather.rows[field_bits]);
  for (std::size_t i = 0; i < count; i += 32, fields += 4 * field_bits) {
    const Vector step = _mm256_sub_epi8(load<Vector>(ranks + i), bases) & field_mask;
    const Vector quads = _mm256_madd_epi16(_mm256_maddubs_epi16(pair_factors, step), quad_factors);
    const Vector words = (quads & low_quad) | (_mm256_srlv_epi64(quads, gap_bits) & ~low_quad);
    const Vector halves = _mm256_shuffle_epi8(words, gather);
    store(fields, _mm256_castsi256_si128(halves));
    store(fields + 2 * field_bits, _mm256_extracti128_si256(halves, 1));
  }
}

// `pick_left(control, low, high)` gives the left symbols in their places. Those of each half of the
// vector start at these indexes.
template <typename PickLeft>
void merge_with(const Byte* bitmap, std::size_t count, PickLeft pick_left, const Byte* right,
                Byte* out) {
  std::size_t lefts = 0;
  for (const Byte* end = out + count; out < end; out += 64, bitmap += 8, lefts += 64) {
    for (std::size_t j = 0; j < 8; j += 4) {
      const std::size_t low_ones = _mm_popcnt_u64(load<std::uint16_t>(bitmap + j));
      const std::size_t ones = _mm_popcnt_u32(load<std::uint32_t>(bitmap + j));
      const Vector control = _mm256_add_epi8(
          load_halves(kMergeFirst.rows[bitmap[j]], kMergeFirst.rows[bitmap[j + 2]]),
          load_halves(kMergeSecond.rows[bitmap[j + 1]], kMergeSecond.rows[bitmap[j + 3]]));
      store(out + 8 * j, pick_left(control, lefts + 8 * j, lefts - low_ones + 8 * j + 16) |
                             _mm256_shuffle_epi8(load_halves(right, right + low_ones), control));
      right += ones;
      lefts -= ones;
    }
  }
}

void merge(const Byte* bitmap, std::size_t count, const Byte* left, const Byte* right, Byte* out) {
  const auto pick_left = [&](Vector control, std::size_t low, std::size_t high) {
    return _mm256_shuffle_epi8(load_halves(left + low, left + high), ~control);
  };
  merge_with(bitmap, count, pick_left, right, out);
}

void merge_leaf(const Byte* bitmap, std::size_t count, Byte left, const Byte* right, Byte* out) {
  const Vector leaf = repeat(left);
  const auto pick_left = [&](Vector control, std::size_t /*low*/, std::size_t /*high*/) {
    return leaf & _mm256_cmpgt_epi8(_mm256_setzero_si256(), control);
  };
  merge_with(bitmap, count, pick_left, right, out);
}

template <std::size_t kSlices>
void unpack_with(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
                 Byte* out) {
  const LookUp<kSlices> look_up(table);
  const Vector even_bytes = load_twice(kFieldBytes<0>.rows[field_bits]);
  const Vector odd_bytes = load_twice(kFieldBytes<1>.rows[field_bits]);
  const Vector even_factors = load_twice(kFieldFactors<0>.rows[field_bits]);
  const Vector odd_factors = load_twice(kFieldFactors<1>.rows[field_bits]);
  const Vector even_mask = _mm256_set1_epi16(static_cast<short>((1 << field_bits) - 1));
  const Vector odd_mask = _mm256_slli_epi16(even_mask, 8);
  for (std::size_t i = 0; i < count; i += 32, fields += 4 * field_bits) {
    const Vector step = load_halves(fields, fields + 2 * field_bits);
    const Vector even = _mm256_mullo_epi16(_mm256_shuffle_epi8(step, even_bytes), even_factors);
    const Vector odd = _mm256_mullo_epi16(_mm256_shuffle_epi8(step, odd_bytes), odd_factors);
    store(out + i, look_up((_mm256_srli_epi16(even, 8) & even_mask) | (odd & odd_mask)));
  }
}

void unpack(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
            Byte* out) {
  constexpr decltype(&unpack) kBySize[] = {unpack_with<1>, unpack_with<2>, unpack_with<4>,
                                           unpack_with<8>};
  kBySize[field_bits <= 4 ? 0 : field_bits - 4](fields, count, field_bits, table, out);
}

}  // namespace

const Kernels kAvx2 = {
    .count_lanes = count_lanes,
    .add_counts = add_counts<32>,
    .predict_cost = predict_cost<32>,
    .list_values = list_values,
    .sort_by_length = sort_by_counting,
    .translate = translate,
    .partition = partition,
    .pack = pack,
    .count_ones = count_ones_by_words,
    .merge = merge,
    .merge_leaf = merge_leaf,
    .unpack = unpack,
    .split_planes = split_planes<32>,
    .join_planes = join_planes<32>,
    .lengths = &kAvx2Lengths,
    .matches = &kAvx2Matches,
    .numbers = &kAvx2Numbers,
};

}  // namespace huff::kernels
