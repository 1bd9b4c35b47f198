#pragma once

#include "kernels/generic/memory.hpp"

// Counting and cost prediction, written so that the compiler vectorises them.
namespace huff::kernels {
namespace {

inline void count_lanes(const Byte* in, std::size_t words, Counts* lanes) {
  std::memset(lanes, 0, kWordBytes * sizeof(Counts));
  for (std::size_t i = 0; i < words; ++i, in += kWordBytes) {
    for (std::size_t lane = 0; lane < kWordBytes; ++lane) {
      ++lanes[lane].of[in[lane]];
    }
  }
}

inline void add_counts(const Counts* tables, std::size_t count, std::size_t step, Counts& sum) {
  Counts total = tables[0];
  for (std::size_t table = 1; table < count; ++table) {
    for (std::size_t value = 0; value < 256; ++value) {
      total.of[value] += tables[table * step].of[value];
    }
  }
  sum = total;
}

// 1024 log2(value) plus a constant, within 0.01 bit: a float's bits are a piecewise linear
// logarithm, and a parabola bends each piece. The conversion is exact, so all paths agree.
inline std::int32_t scaled_log2(std::int32_t value) {
  const auto real = static_cast<float>(value);
  const std::int32_t linear = load<std::int32_t>(&real) >> 13;
  const std::int32_t fraction = linear & 1023;
  return linear + ((fraction * (1024 - fraction) * 355) >> 20);
}

inline std::uint32_t predict_cost(const Counts& counts, std::uint32_t total) {
  constexpr std::int32_t kOneBit = 1024;
  // A sample's own entropy is too low by about this much for each value seen, and by one more bit
  // for each value seen just once.
  constexpr std::int32_t kBiasPerValue = 739;
  const std::int32_t log_total = scaled_log2(static_cast<std::int32_t>(total));
  std::int32_t cost = 0;
  std::int32_t values = 0;
  for (const std::int32_t count : counts.of) {
    const std::int32_t ideal = log_total - scaled_log2(count);
    cost += count * (ideal < kOneBit ? kOneBit : ideal) + (count == 1 ? kOneBit : 0);
    values += count != 0 ? 1 : 0;
  }
  return values < 2 ? 0 : cost + values * kBiasPerValue;
}

inline std::size_t count_ones_by_words(const Byte* bitmap, std::size_t count) {
  std::size_t ones = 0;
  for (std::size_t word = 0; word < count / 64; ++word, bitmap += 8) {
    ones += __builtin_popcountll(load<std::uint64_t>(bitmap));
  }
  const std::uint64_t last_bits = (std::uint64_t{1} << count % 64) - 1;
  return ones + __builtin_popcountll(load<std::uint64_t>(bitmap) & last_bits);
}

}  // namespace
}  // namespace huff::kernels
