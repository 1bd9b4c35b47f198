#include "models/fields/costs.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace huff::native::fields {
namespace {

// count * log2(count), in 1/256 bit. A parabola gives the fraction of the logarithm within 0.01.
std::uint64_t weighted_log2(std::uint64_t count) {
  const unsigned whole = std::bit_width(count | 1) - 1;
  const std::uint64_t fraction = (count << 16 >> whole) & 0xFFFF;
  const std::uint64_t bulge = fraction * (65536 - fraction) * 22713 >> 32;
  return count * ((std::uint64_t{whole} << 16) + fraction + bulge) >> 8;
}

// The entropy of all that is counted, in 1/256 bit.
std::uint64_t entropy(std::span<const std::uint32_t> counts, std::size_t total) {
  std::uint64_t sum = 0;
  for (const std::uint32_t count : counts) {
    sum += count > 1 ? weighted_log2(count) : 0;
  }
  return std::max(weighted_log2(total), sum) - sum;
}

// Numbers as the `lengths` model codes them: a code for the bit length and the leading bits, and
// the other bits raw.
class LengthCounts {
 public:
  void add(std::uint64_t difference) {
    const std::uint64_t folded = difference << 1 ^ -(difference >> 63);
    const unsigned low_bits = std::bit_width(folded >> (kLeadingBits + 1));
    ++counts_[(low_bits << kLeadingBits) + (folded >> low_bits)];
    raw_bits_ += low_bits;
    ++total_;
  }

  [[nodiscard]] std::uint64_t mean_cost() const {
    return (256 * raw_bits_ + entropy(counts_, total_)) / std::max<std::size_t>(total_, 1);
  }

 private:
  static constexpr unsigned kLeadingBits = 2;

  std::array<std::uint32_t, 64 << kLeadingBits> counts_{};
  std::uint64_t raw_bits_ = 0;
  std::size_t total_ = 0;
};

}  // namespace

std::uint64_t bitmap_cost(std::size_t ones, std::size_t count) {
  const std::array counts{static_cast<std::uint32_t>(ones),
                          static_cast<std::uint32_t>(count - ones)};
  return entropy(counts, count) / 256;
}

std::uint64_t mean_integer_cost(std::span<const std::int64_t> integers) {
  LengthCounts plain;
  LengthCounts differences;
  for (std::size_t i = 0; i < integers.size(); ++i) {
    plain.add(integers[i]);
    if (i % kCostedStretch != 0) {
      differences.add(static_cast<std::uint64_t>(integers[i]) - integers[i - 1]);
    }
  }
  return std::min(plain.mean_cost(), differences.mean_cost());
}

std::uint64_t misses_cost(Workspace& workspace, std::span<const std::uint32_t> numbers,
                          std::size_t value_count) {
  const std::size_t count = numbers.size() - value_count;
  if (count == 0) {
    return 0;
  }
  const Scratch<std::uint32_t> counts(workspace, value_count);
  const Scratch<std::uint32_t> references(workspace, count + 1);
  std::fill_n(counts.data(), value_count, UINT32_MAX);  // A value's first time is no reference.
  std::size_t news = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    ++counts[numbers[i]];
    references[i - news] = numbers[i];
    news += numbers[i] == news ? 1 : 0;
  }
  // Up to 256 values have a code each. More are numbers like any other.
  std::uint64_t cost =
      count * sampled_integer_cost(count, [&](std::size_t i) { return references[i]; });
  if (value_count <= 256) {
    cost = std::min(cost, entropy({counts.data(), value_count}, count));
  }
  return bitmap_cost(value_count, numbers.size()) + cost / 256;
}

}  // namespace huff::native::fields
