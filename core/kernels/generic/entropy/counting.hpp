#pragma once

#include "kernels/generic/memory.hpp"

// Counting, sorting and cost prediction, in plain loops and on the compiler's own vector types.
namespace huff::kernels {
namespace {

inline void count_lanes(const Byte* in, std::size_t words, Counts* lanes) {
  constexpr std::size_t kVectorBytes = __BIGGEST_ALIGNMENT__;
  // A memset would become a string instruction, which is slow to start.
  for (std::size_t lane = 0; lane < kWordBytes; ++lane) {
#pragma GCC unroll 32
    for (std::size_t i = 0; i < 256; i += kVectorBytes / sizeof(std::uint16_t)) {
      store(lanes[lane].of + i, VectorOf<std::uint16_t, kVectorBytes>{});
    }
    asm("" ::: "memory");
  }
  for (std::size_t i = 0; i < words; ++i, in += kWordBytes) {
    const auto word = load<std::uint64_t>(in);  // Faster than loading each byte between the stores.
    for (std::size_t lane = 0; lane < kWordBytes; ++lane) {
      ++lanes[lane].of[word >> 8 * lane & 255];
    }
  }
}

template <std::size_t kVectorBytes>
void add_counts(const Counts* tables, std::size_t count, std::size_t step, Counts& sum) {
  using Vector = VectorOf<std::uint16_t, kVectorBytes>;
  constexpr std::size_t kLanes = kVectorBytes / sizeof(std::uint16_t);
  constexpr std::size_t kVectors = 8;
  for (std::size_t first = 0; first < 256; first += kVectors * kLanes) {
    Vector totals[kVectors] = {};
    for (std::size_t table = 0; table < count; ++table) {
      for (std::size_t i = 0; i < kVectors; ++i) {
        totals[i] += load<Vector>(tables[table * step].of + first + i * kLanes);
      }
    }
    for (std::size_t i = 0; i < kVectors; ++i) {
      store(sum.of + first + i * kLanes, totals[i]);
    }
  }
}

// 1024 log2(value) plus a constant, within 0.01 bit: a float's bits are a piecewise linear
// logarithm, and a parabola bends each line. The conversion is exact, so all paths agree.
template <typename Ints>
Ints scaled_log2(Ints values) {
  using Shorts = VectorOf<std::uint16_t, sizeof(Ints)>;
  const Ints linear = (Ints) __builtin_convertvector(values, VectorOf<float, sizeof(Ints)>) >> 13;
  // The parabola fits 16 bits, which every CPU multiplies quickly.
  const auto fraction = (Shorts)(linear >> 2 & 255);
  return linear + (Ints)((fraction * (256 - fraction) >> 6) * 89 >> 8);
}

template <std::size_t kVectorBytes>
std::uint32_t predict_cost(const Counts& counts, std::uint32_t total) {
  using Ints = VectorOf<std::int32_t, kVectorBytes>;
  constexpr std::int32_t kOneBit = 1024;
  // A sample's own entropy is too low: by 1 / (2 ln 2) bit for each value seen, and by more for
  // each seen just once, which stands for others that were missed. That second addition is fitted,
  // so that random bytes are predicted at 8 bits from kFewestSamples on.
  constexpr std::int32_t kPerValue = 739;
  constexpr std::uint32_t kPerSingle = 540;
  constexpr std::uint32_t kPerSingleTimesSamples = 120000;
  constexpr std::uint32_t kFewestSamples = 128;
  const auto per_single = static_cast<std::int32_t>(
      kPerSingle + kPerSingleTimesSamples / (total < kFewestSamples ? kFewestSamples : total));

  const Ints log_total = scaled_log2(Ints{} + static_cast<std::int32_t>(total));
  Ints costs{};
  Ints values{};
  for (std::size_t i = 0; i < 256; i += kVectorBytes / sizeof(std::uint16_t)) {
    const auto pairs = load<Ints>(counts.of + i);
    for (int shift = 0; shift < 32; shift += 16) {
      const Ints count = pairs >> shift & 0xFFFF;
      const Ints ideal = log_total - scaled_log2(count);
      costs += count * (ideal < kOneBit ? kOneBit : ideal) + ((count == 1) & per_single);
      values -= count > 0;
    }
  }
  std::int32_t cost = 0;
  std::int32_t value_count = 0;
  for (std::size_t lane = 0; lane < kVectorBytes / sizeof(std::int32_t); ++lane) {
    cost += costs[lane];
    value_count += values[lane];
  }
  return value_count < 2 ? 0 : cost + value_count * kPerValue;
}

inline std::size_t list_values_one_by_one(const Counts& counts, unsigned floor, Byte* values,
                                          std::uint32_t* listed_counts) {
  std::size_t size = 0;
  for (unsigned value = 0; value < 256; ++value) {
    const unsigned count = counts.of[value];
    values[size] = value;
    listed_counts[size] = count;
    size += count > floor ? 1 : 0;
  }
  return size;
}

inline void sort_by_counting(const Byte* symbols, const Byte* lengths, std::size_t count,
                             Byte* sorted, LengthStarts& starts) {
  std::uint32_t sizes[16] = {};
  Byte places[256];
  for (std::size_t i = 0; i < count; ++i) {
    places[i] = sizes[lengths[i]]++;
  }
  starts.of[1] = 0;
  for (unsigned length = 1; length < 16; ++length) {
    starts.of[length + 1] = starts.of[length] + sizes[length];
  }
  for (std::size_t i = 0; i < count; ++i) {
    sorted[starts.of[lengths[i]] + places[i]] = symbols[i];
  }
}

inline void translate_one_by_one(const Byte* in, std::size_t count, const Byte* table, Byte* out) {
  for (std::size_t i = 0; i < count; ++i) {
    out[i] = table[in[i]];
  }
}

// The ones that the last mask of a loop over `count` symbols, kStep at a time, has past their end.
template <std::size_t kStep>
std::size_t ones_past_end(std::uint64_t last_mask, std::size_t count) {
  return __builtin_popcountll(last_mask >> (count - 1) % kStep >> 1);
}

inline std::size_t count_ones_by_words(const Byte* bitmap, std::size_t count) {
  std::size_t ones = 0;
#pragma GCC unroll 4
  for (std::size_t word = 0; word < count / 64; ++word, bitmap += 8) {
    ones += __builtin_popcountll(load<std::uint64_t>(bitmap));
  }
  const std::uint64_t last_bits = (std::uint64_t{1} << count % 64) - 1;
  return ones + __builtin_popcountll(load<std::uint64_t>(bitmap) & last_bits);
}

}  // namespace
}  // namespace huff::kernels
