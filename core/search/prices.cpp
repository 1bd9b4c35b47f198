#include "search/prices.hpp"

#include <numeric>

#include "kernels/per_cpu.hpp"

namespace huff::native {
namespace {

// log2 as a Price, plus a constant. `value` is below 2^24, so that a float holds it exactly on
// every CPU and in every rounding mode.
Price log_price(std::uint32_t value) {
  const auto bits =
      std::bit_cast<std::uint32_t>(static_cast<float>(static_cast<Price>(value))) >> 19;
  // The exponent and four bits of the fraction. The logarithm bulges above that straight line.
  return static_cast<Price>(bits + ((bits - 2) % 16 < 13 ? 1 : 0));
}

}  // namespace

void PlanePrices::update() {
  // A value not yet seen counts as a third of one that was.
  constexpr std::uint32_t kWeight = 3;
  // No Huffman code is shorter or, to speak of, longer.
  constexpr Price kLowest = kBitPrice;
  constexpr Price kHighest = 14 * kBitPrice;
  const Price whole = log_price(kWeight * std::accumulate(counts_.begin(), counts_.end(), 1U));
  kernels::on_active_cpu([&] {
    for (std::size_t value = 0; value < counts_.size(); ++value) {
      prices_[value] =
          std::clamp(whole - log_price(kWeight * counts_[value] + 1), kLowest, kHighest);
      counts_[value] -= counts_[value] / 4;
    }
  });
}

// The guess weighs as much as a few hundred matches: literals are mostly few, lengths spread
// widely, and offsets of every size are alike.
MatchPrices::MatchPrices(bool has_recent_offsets) {
  constexpr std::uint32_t kWeight = 200;
  for (std::uint32_t value = 0; value < 256; ++value) {
    literal_lengths_.count(value, kWeight / ((value + 1) * (value + 1)));
    match_lengths_.count(value, kWeight / (value + 4));
  }
  for (std::size_t code = code_of(1); code < code_of(kernels::kChunkBytes); ++code) {
    offset_codes_.count(code, kWeight / 50);
  }
  if (has_recent_offsets) {
    offset_codes_.count(0, kWeight / 3);
    offset_codes_.count(1, kWeight / 10);
  }
  update();
}

void MatchPrices::update() {
  literal_lengths_.update();
  match_lengths_.update();
  offset_codes_.update();
}

}  // namespace huff::native
