#include "search/prices.hpp"

#include <numeric>

namespace huff::native {
namespace {

// log2 as a Price, plus a constant. Integers keep it the same on every CPU.
Price log_price(std::uint32_t value) {
  // 16 log2(1 + i / 16), rounded.
  constexpr Byte kFractions[] = {0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15};
  const int shift = std::countl_zero(value);
  return kFractions[value << shift >> 27 & 15] - kBitPrice * shift;
}

}  // namespace

void PlanePrices::update() {
  // A value not yet seen counts as a third of one that was.
  constexpr std::uint32_t kWeight = 3;
  // No Huffman code is shorter or, to speak of, longer.
  constexpr Price kLowest = kBitPrice;
  constexpr Price kHighest = 14 * kBitPrice;
  const Price whole = log_price(kWeight * std::accumulate(counts_.begin(), counts_.end(), 1U));
  for (std::size_t value = 0; value < counts_.size(); ++value) {
    prices_[value] = std::clamp(whole - log_price(kWeight * counts_[value] + 1), kLowest, kHighest);
    counts_[value] -= counts_[value] / 4;
  }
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

void MatchPrices::count(std::size_t literal_bytes, std::size_t match_bytes, std::uint32_t offset,
                        unsigned recent) {
  literal_lengths_.count(capped(literal_bytes));
  match_lengths_.count(capped(match_bytes - kernels::kMinMatchBytes));
  offset_codes_.count(recent < 2 ? recent : code_of(offset));
}

void MatchPrices::update() {
  literal_lengths_.update();
  match_lengths_.update();
  offset_codes_.update();
}

}  // namespace huff::native
