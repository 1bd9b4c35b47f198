#include "huffman/code_builder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace huff {
namespace {

constexpr unsigned kSymbolBits = 9;
constexpr std::uint32_t kSymbolMask = (1U << kSymbolBits) - 1;

// The exponent and five leading bits of a float: exact below 32, and within 5% above.
constexpr std::uint16_t bucket_of(std::uint32_t count) {
  const auto bits = [](std::uint32_t value) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(static_cast<std::int32_t>(value + 32)));
  };
  return (bits(count) - bits(0)) >> 18;
}

}  // namespace

CodeBuilder::CodeBuilder(std::span<const std::uint32_t> counts,
                         std::span<std::uint8_t> lengths_bits)
    : lengths_bits_(lengths_bits), left_(counts.size()) {
  sort(counts);
  merge();
}

// A counting sort by bucket leaves so little disorder that insertion finishes at once.
void CodeBuilder::sort(std::span<const std::uint32_t> counts) {
  const std::size_t size = counts.size();
  std::array<std::uint16_t, kMaxAlphabetSize> buckets;
  std::int16_t last = 0;
  for (std::size_t i = 0; i < size; ++i) {
    buckets[i] = bucket_of(counts[i]);
    last = std::max(last, static_cast<std::int16_t>(buckets[i]));
  }
  std::array<std::uint32_t, bucket_of(UINT32_MAX >> kSymbolBits) + 1> starts;
  std::fill_n(starts.begin(), last + 1, 0);
  std::array<std::uint32_t, kMaxAlphabetSize> places_in_bucket;
  for (std::size_t i = 0; i < size; ++i) {
    places_in_bucket[i] = starts[buckets[i]]++;
  }
  std::exclusive_scan(starts.begin(), starts.begin() + last + 1, starts.begin(), 0U);
  for (std::size_t i = 0; i < size; ++i) {
    keys_[starts[buckets[i]] + places_in_bucket[i]] = counts[i] << kSymbolBits | i;
  }

  for (std::size_t i = 1; i < size; ++i) {
    for (std::size_t j = i; j > 0 && keys_[j] < keys_[j - 1]; --j) {
      std::swap(keys_[j], keys_[j - 1]);
    }
  }
}

// Huffman's algorithm on two sorted queues, without a branch that depends on the weights.
void CodeBuilder::merge() {
  constexpr std::uint32_t kNone = 1U << 30;
  std::array<std::uint32_t, kMaxAlphabetSize + 2> leaves;
  std::array<std::uint32_t, kMaxAlphabetSize + 2> merged;
  const std::size_t size = left_;
  std::uint32_t sum = leaf_sums_[0] = 0;
  for (std::size_t i = 0; i < size; ++i) {
    leaves[i] = keys_[i] >> kSymbolBits;
    leaf_sums_[i + 1] = sum += leaves[i];
  }
  leaves[size] = leaves[size + 1] = kNone;
  std::fill_n(merged.begin(), size, kNone);

  sum = merge_sums_[0] = 0;
  for (std::size_t made = 0, leaf = 0; made + 1 < size; ++made) {
    // The two lightest nodes are the lighter of each crossed pair. A mask of all ones marks a pair
    // whose merged node is lighter; a comparison would be compiled to a branch.
    const std::int64_t first_gap = std::int64_t{merged[2 * made - leaf + 1]} - leaves[leaf];
    const std::int64_t second_gap = std::int64_t{merged[2 * made - leaf]} - leaves[leaf + 1];
    const std::uint32_t weight = leaves[leaf] + leaves[leaf + 1] + (first_gap & first_gap >> 63) +
                                 (second_gap & second_gap >> 63);
    leaf += 2 + (first_gap >> 63) + (second_gap >> 63);
    merged[made] = weight;
    merge_sums_[made + 1] = sum += weight;
  }
}

unsigned CodeBuilder::most(unsigned limit_bits) const {
  if (left_ == free_) {
    return left_;
  }
  // Each code left free can still hold `capacity` symbols.
  const unsigned capacity = 1U << (limit_bits - length_bits_);
  return (free_ * capacity - left_) / (capacity - 1);
}

unsigned CodeBuilder::best(unsigned limit_bits) const {
  unsigned symbols = fewest();
  for (const unsigned last = most(limit_bits);
       symbols < last && cost_bits(symbols + 1) < cost_bits(symbols);) {
    ++symbols;
  }
  return symbols;
}

unsigned CodeBuilder::place_of(unsigned symbol) const {
  const auto is_symbol = [&](std::uint32_t key) { return (key & kSymbolMask) == symbol; };
  return left_ - 1 -
         (std::find_if(keys_.begin(), keys_.begin() + left_, is_symbol) - keys_.begin());
}

void CodeBuilder::take(unsigned symbols) {
  const auto length_bits = static_cast<std::uint8_t>(length_bits_++);
  std::uint8_t* const lengths_bits = lengths_bits_.data();
  left_ -= symbols;
  free_ = 2 * (free_ - symbols);
  for (const std::uint32_t key : std::span(keys_).subspan(left_, symbols)) {
    lengths_bits[key & kSymbolMask] = length_bits;
  }
}

}  // namespace huff
