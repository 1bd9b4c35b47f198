#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "entropy/block.hpp"
#include "kernels/match_kernels.hpp"

namespace huff::native {

// A cost in sixteenths of a bit.
using Price = std::int32_t;
inline constexpr Price kBitPrice = 16;

// What the bytes of one plane will probably cost, going by those counted lately.
class PlanePrices {
 public:
  void count(std::size_t value, std::uint32_t times = 1) { counts_[value] += times; }
  // Sets the prices from the counts, and lets those fade.
  void update();

  Price operator[](std::size_t value) const { return prices_[value]; }

 private:
  std::array<std::uint32_t, 256> counts_{};
  std::array<Price, 256> prices_;
};

// What a match will probably cost.
class MatchPrices {
 public:
  // Starts from a guess that suits most text.
  explicit MatchPrices(bool has_recent_offsets);

  // `recent` is 0 or 1 for the last offset or the one before, and above for a new one.
  void count(std::size_t literal_bytes, std::size_t match_bytes, std::uint32_t offset,
             unsigned recent) {
    literal_lengths_.count(capped(literal_bytes));
    match_lengths_.count(capped(match_bytes - kernels::kMinMatchBytes));
    offset_codes_.count(recent < 2 ? recent : code_of(offset));
  }
  void update();

  [[nodiscard]] Price of_lengths(std::size_t literal_bytes, std::size_t match_bytes) const {
    return literal_lengths_[capped(literal_bytes)] +
           match_lengths_[capped(match_bytes - kernels::kMinMatchBytes)];
  }
  [[nodiscard]] Price of_recent_offset(unsigned recent) const { return offset_codes_[recent]; }
  [[nodiscard]] Price of_new_offset(std::uint32_t offset) const {
    return offset_codes_[code_of(offset)] + kBitPrice * static_cast<Price>(low_bits_of(offset));
  }

 private:
  static std::size_t capped(std::size_t length) {
    return std::min<std::size_t>(length, kernels::kLongLength);
  }
  static std::uint32_t value_of(std::uint32_t offset) {
    return offset + kernels::kRecentOffsets - 1;
  }
  static unsigned low_bits_of(std::uint32_t offset) {
    return std::bit_width(value_of(offset)) - 1 - kernels::kOffsetCoding.leading_bits;
  }
  static std::size_t code_of(std::uint32_t offset) {
    const unsigned low_bits = low_bits_of(offset);
    return (low_bits << kernels::kOffsetCoding.leading_bits) + (value_of(offset) >> low_bits);
  }

  PlanePrices literal_lengths_;
  PlanePrices match_lengths_;
  PlanePrices offset_codes_;
};

}  // namespace huff::native
