// The kernels in AVX-512 with VBMI2, 64 symbols a step.
#include "kernels/kernels.hpp"

#include "kernels/generic/byte_table.hpp"
#include "kernels/generic/entropy/counting.hpp"
#include "kernels/generic/entropy/planes.hpp"
#include "kernels/match_kernels.hpp"
#include "kernels/x86/avx512/lanes.hpp"

namespace huff::kernels {
namespace {

using Vector = __m512i;
using FieldTable = ByteTable<kMaxFieldBits + 1, 64>;

constexpr ByteTable<1, 256> kEveryByte([](unsigned, unsigned i) { return i; });
// By field size: each word's first `bits` bytes moved together, and the reverse.
constexpr FieldTable kGather([](unsigned bits, unsigned i) {
  return bits == 0 ? 0 : i / bits * 8 + i % bits;
});
constexpr FieldTable kSpread([](unsigned bits, unsigned i) { return i / 8 * bits + i % 8; });
// By field size: the bit at which each byte's field starts in its word.
constexpr FieldTable kFieldStart([](unsigned bits, unsigned i) { return i % 8 * bits; });

Vector load_vector(const Byte* from) { return _mm512_loadu_si512(from); }

// Left to itself, the compiler loads a general register and moves that over, a fifth slower.
__mmask64 load_mask(const Byte* from) {
  __mmask64 mask = 0;
  asm("kmovq %1, %0" : "=k"(mask) : "m"(*reinterpret_cast<const Byte(*)[8]>(from)));
  return mask;
}

Vector repeat(unsigned byte) { return _mm512_set1_epi8(static_cast<char>(byte)); }

std::size_t list_values(const Counts& counts, unsigned floor, Byte* values,
                        std::uint32_t* listed_counts) {
  const Vector floors = _mm512_set1_epi32(static_cast<int>(floor));
  std::size_t size = 0;
  for (std::size_t first = 0; first < 256; first += 16) {
    const Vector step = _mm512_cvtepu16_epi32(load<__m256i>(counts.of + first));
    const __mmask16 mask = _mm512_cmpgt_epu32_mask(step, floors);
    const auto candidates = load<__m128i>(kEveryByte.rows[0] + first);
    store(values + size, _mm_mask_compress_epi8(candidates, mask, candidates));
    store(listed_counts + size, _mm512_mask_compress_epi32(step, mask, step));
    size += _mm_popcnt_u32(bits_of(mask));
  }
  return size;
}

void sort_by_length(const Byte* symbols, const Byte* lengths, std::size_t count, Byte* sorted,
                    LengthStarts& starts) {
  std::size_t size = starts.of[1] = 0;
  for (unsigned length = 1; length < 16; ++length) {
    for (std::size_t i = 0; i < count; i += 64) {
      const Vector step = load_vector(symbols + i);
      const __mmask64 valid = count - i < 64 ? _bzhi_u64(~0ULL, count - i) : ~0ULL;
      const __mmask64 mask =
          _mm512_mask_cmpeq_epi8_mask(valid, load_vector(lengths + i), repeat(length));
      store(sorted + size, _mm512_mask_compress_epi8(step, mask, step));
      size += _mm_popcnt_u64(mask);
    }
    starts.of[length + 1] = size;
  }
}

void translate(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  const Vector quarters[] = {load_vector(table), load_vector(table + 64), load_vector(table + 128),
                             load_vector(table + 192)};
  const auto look_up = [&](Vector bytes) {
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes),
                                  _mm512_permutex2var_epi8(quarters[0], bytes, quarters[1]),
                                  _mm512_permutex2var_epi8(quarters[2], bytes, quarters[3]));
  };
  std::size_t i = 0;
  for (; i + 64 <= count; i += 64) {
    _mm512_storeu_si512(out + i, look_up(load_vector(in + i)));
  }
  if (i < count) {
    const __mmask64 rest = _bzhi_u64(~0ULL, count - i);
    _mm512_mask_storeu_epi8(out + i, rest, look_up(_mm512_maskz_loadu_epi8(rest, in + i)));
  }
}

// Compressing into a register and storing all of it is much faster than a compressing store.
template <bool kKeepLeft>
std::size_t deal(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                 Byte* right) {
  const Vector splits = repeat(split);
  const Byte* const first_right = right;
  __mmask64 mask = 0;
  for (std::size_t i = 0; i < count; i += 64, bitmap += 8) {
    const Vector step = load_vector(ranks + i);
    mask = _mm512_cmpge_epu8_mask(step, splits);
    const auto ones = _mm_popcnt_u64(mask);
    store<std::uint64_t>(bitmap, mask);
    if constexpr (kKeepLeft) {
      const __mmask64 others = _mm512_cmplt_epu8_mask(step, splits);
      _mm512_storeu_si512(left, _mm512_mask_compress_epi8(step, others, step));
      left += 64 - ones;
    }
    _mm512_storeu_si512(right, _mm512_mask_compress_epi8(step, mask, step));
    right += ones;
  }
  return right - first_right - ones_past_end<64>(mask, count);
}

std::size_t partition(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap, Byte* left,
                      Byte* right) {
  return (left != nullptr ? deal<true> : deal<false>)(ranks, count, split, bitmap, left, right);
}

void pack(const Byte* ranks, std::size_t count, Byte base, unsigned field_bits, Byte* fields) {
  const Vector bases = repeat(base);
  const Vector field_mask = repeat((1U << field_bits) - 1);
  const Vector pair_factors = _mm512_set1_epi16(static_cast<short>(1 | 256 << field_bits));
  const Vector quad_factors = _mm512_set1_epi32(1 | 65536 << 2 * field_bits);
  const Vector gap_bits = _mm512_set1_epi64(32 - 4 * field_bits);
  const Vector low_quad = _mm512_set1_epi64((1 << 4 * field_bits) - 1);
  const Vector gather = load_vector(kGather.rows[field_bits]);
  for (std::size_t i = 0; i < count; i += 64, fields += 8 * field_bits) {
    const Vector step = _mm512_sub_epi8(load_vector(ranks + i), bases) & field_mask;
    const Vector quads = _mm512_madd_epi16(_mm512_maddubs_epi16(pair_factors, step), quad_factors);
    const Vector words = (quads & low_quad) | (_mm512_srlv_epi64(quads, gap_bits) & ~low_quad);
    _mm512_storeu_si512(fields, _mm512_permutexvar_epi8(gather, words));
  }
}

std::size_t count_ones(const Byte* bitmap, std::size_t count) {
  Vector ones = _mm512_setzero_si512();
  for (; count >= 512; count -= 512, bitmap += 64) {
    ones += _mm512_popcnt_epi64(load_vector(bitmap));
  }
  // In the last vector, shift the bits past the end out of each word.
  const Vector word_ends = _mm512_setr_epi64(64, 128, 192, 256, 320, 384, 448, 512);
  const Vector excess_bits = _mm512_max_epi64(word_ends - static_cast<long long>(count), Vector{});
  ones += _mm512_popcnt_epi64(_mm512_sllv_epi64(load_vector(bitmap), excess_bits));
  return _mm512_reduce_add_epi64(ones);
}

void merge(const Byte* bitmap, std::size_t count, const Byte* left, const Byte* right, Byte* out) {
  for (std::size_t i = 0; i < count; i += 64, bitmap += 8) {
    const __mmask64 mask = load_mask(bitmap);
    const auto ones = _mm_popcnt_u64(load<std::uint64_t>(bitmap));
    Vector step = load_vector(left);
    step = _mm512_mask_expand_epi8(step, _knot_mask64(mask), step);
    _mm512_storeu_si512(out + i, _mm512_mask_expand_epi8(step, mask, load_vector(right)));
    left += 64 - ones;
    right += ones;
  }
}

void merge_leaf(const Byte* bitmap, std::size_t count, Byte left, const Byte* right, Byte* out) {
  const Vector leaf = repeat(left);
  for (std::size_t i = 0; i < count; i += 64, bitmap += 8) {
    _mm512_storeu_si512(out + i,
                        _mm512_mask_expand_epi8(leaf, load_mask(bitmap), load_vector(right)));
    right += _mm_popcnt_u64(load<std::uint64_t>(bitmap));
  }
}

void unpack(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
            Byte* out) {
  const Vector low_table = load_vector(table);
  const Vector high_table = load_vector(table + 64);
  const Vector spread = load_vector(kSpread.rows[field_bits]);
  const Vector starts = load_vector(kFieldStart.rows[field_bits]);
  const Vector field_mask = repeat((1U << field_bits) - 1);
  for (std::size_t i = 0; i < count; i += 64, fields += 8 * field_bits) {
    const Vector words = _mm512_permutexvar_epi8(spread, load_vector(fields));
    const Vector step = _mm512_multishift_epi64_epi8(starts, words) & field_mask;
    _mm512_storeu_si512(out + i, _mm512_permutex2var_epi8(low_table, step, high_table));
  }
}

}  // namespace

const Kernels kAvx512 = {
    .count_lanes = count_lanes,
    .add_counts = add_counts<64>,
    .predict_cost = predict_cost<64>,
    .list_values = list_values,
    .sort_by_length = sort_by_length,
    .translate = translate,
    .join_quads = join_quads_avx512,
    .partition = partition,
    .pack = pack,
    .count_ones = count_ones,
    .merge = merge,
    .merge_leaf = merge_leaf,
    .unpack = unpack,
    .split_planes = split_planes<64>,
    .join_planes = join_planes<64>,
    .lengths = &kAvx512Lengths,
    .matches = &kAvx512Matches,
    .numbers = &kAvx512Numbers,
};

}  // namespace huff::kernels
