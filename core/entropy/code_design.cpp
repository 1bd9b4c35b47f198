#include "entropy/code_design.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "huffman/code_builder.hpp"

namespace huff::native {
namespace {

// The shaper weighs size against time. Its unit is the time that one symbol takes through one more
// level of bitmaps, and this is what a bit of output is worth in that unit. 28 gives up about 0.25%
// of the size for 10 to 15% of the decoding time. In a plane small enough to be counted exactly the
// levels take next to none of the time, so there size all but decides alone.
constexpr std::int64_t kBitPriceInLargePlane = 28;
constexpr std::int64_t kBitPriceInSmallPlane = 1024;

std::int64_t bit_price(const Sample& sample) {
  return sample.is_exact ? kBitPriceInSmallPlane : kBitPriceInLargePlane;
}

// What one more group is charged, in bits of the sample: the padding of its two nodes, and their
// set-up time, which is worth about a bit for every so many counted bytes.
constexpr std::int64_t kGroupPaddingBits = 7;
constexpr std::uint32_t kSampleBytesPerSetUpBit = 1024;

std::int64_t group_bits(const Sample& sample) {
  return kGroupPaddingBits + sample.total / kSampleBytesPerSetUpBit;
}

// Chooses how many symbols get each length. Huffman's own numbers give the smallest output, but
// round ones make fewer and larger groups, which are faster, for a few tenths of a percent.
class Shaper {
 public:
  // `escape_place` counts the symbols more frequent than the escape, which is in no group.
  Shaper(CodeBuilder& builder, const Sample& sample, unsigned escape_place)
      : builder_(builder),
        bit_price_(bit_price(sample)),
        group_price_(group_bits(sample) * bit_price_),
        escape_place_(escape_place) {}

  // Returns how many symbols got the builder's current length.
  unsigned take_level(unsigned limit_bits) {
    unsigned best = builder_.best(limit_bits);
    if (const unsigned grouped = without_escape(best); grouped != 0) {
      // The nearest numbers on each side that make one group, and two.
      const unsigned top = std::bit_floor(grouped);
      const unsigned next = std::bit_floor(grouped - top);
      const unsigned most = builder_.most(limit_bits);
      std::int64_t best_price = price(best);
      for (const unsigned round : {top == 1 ? 0 : top, top + next, top + 2 * next, 2 * top}) {
        const unsigned symbols = std::clamp(with_escape(round), builder_.fewest(), most);
        const std::int64_t candidate = price(symbols);
        best = candidate < best_price ? symbols : best;
        best_price = std::min(candidate, best_price);
      }
    }
    builder_.take(best);
    escape_place_ -= best;  // Wraps to a huge number once the escape has its length.
    return best;
  }

 private:
  [[nodiscard]] unsigned with_escape(unsigned symbols) const {
    return symbols + (escape_place_ < symbols ? 1 : 0);
  }
  [[nodiscard]] unsigned without_escape(unsigned symbols) const {
    return symbols - (escape_place_ < symbols ? 1 : 0);
  }

  // The price of giving this length to `symbols` symbols. A symbol passes one level of bitmaps for
  // each bit of its code, except that in a group of 2^k the last k bits are one field. So:
  //  - every bit of output costs its own price, and one level;
  //  - a symbol taken now forgoes the levels that a later group would have spared it, about log2
  //    of the free codes;
  //  - each group that the symbols form has its price, and spares each of its symbols k levels.
  [[nodiscard]] std::int64_t price(unsigned symbols) const {
    const std::int64_t later_levels = std::bit_width(builder_.free_codes()) - 1;
    std::int64_t price =
        builder_.cost_bits(symbols) * (bit_price_ + 1) + later_levels * builder_.weight(symbols);
    for (unsigned rest = without_escape(symbols); rest != 0; rest &= rest - 1) {
      const std::int64_t weight = builder_.weight(rest) - builder_.weight(rest & (rest - 1));
      price += group_price_ - weight * std::countr_zero(rest);
    }
    return price;
  }

  CodeBuilder& builder_;
  std::int64_t bit_price_;
  std::int64_t group_price_;
  unsigned escape_place_;
};

// Eight lengths fit the table's three-bit fields. In a small plane that is worth a slightly worse
// code, if the rarest symbols would have been at most one bit longer: a symbol that stands once
// among `total` deserves log2(total) bits.
unsigned length_limit(std::uint32_t total, std::size_t leaves, unsigned shortest_bits) {
  constexpr unsigned kLengths = 8;
  // Beyond these, the fourth bit of each field costs less than the limit does.
  constexpr std::uint32_t kMaxTotal = 2048;
  constexpr std::size_t kMaxLeaves = 128;
  const bool is_worth_it =
      total <= 1U << (shortest_bits + kLengths) && total <= kMaxTotal && leaves <= kMaxLeaves;
  return is_worth_it ? std::min(shortest_bits + kLengths - 1, kMaxCodeBits) : kMaxCodeBits;
}

// In a small plane with many values, the table alone may outweigh what a code can save.
bool is_table_too_dear(const Sample& sample, std::size_t values) {
  // With more bytes for each value, that is too rare to be worth a look.
  constexpr std::size_t kBytesPerValue = 5;
  // No table takes less for a value, beyond the 0.72 bit that the prediction has for it.
  constexpr std::size_t kCostPerValue = kCostPerByte / 8;
  return values * kBytesPerValue > sample.total &&
         sample.cost() + values * kCostPerValue >= kCostPerByte * sample.total;
}

}  // namespace

bool design_code(const Sample& sample, bool may_escape, PlaneCode& code) {
  // Values that a sample saw once stand for the many it missed, and share the escape with them.
  std::array<std::uint32_t, 256 + kernels::kSlackBytes / sizeof(std::uint32_t)> counts;
  code.size = kernels::active().list_values(sample.counts, may_escape ? 1 : 0, code.symbols.data(),
                                            counts.data());
  if (sample.is_exact && is_table_too_dear(sample, code.size)) {
    return false;
  }
  const bool has_escape = may_escape && code.size < 256;
  const std::size_t leaves = code.size + (has_escape ? 1 : 0);
  counts[code.size] = 1 + sample.total - std::accumulate(&counts[0], &counts[code.size], 0U);

  CodeBuilder builder({counts.data(), leaves}, code.lengths_bits);
  Shaper shaper(builder, sample, has_escape ? builder.place_of(code.size) : UINT32_MAX);
  unsigned shortest_count = 0;
  while (shortest_count == 0) {
    shortest_count = shaper.take_level(kMaxCodeBits);
  }
  const unsigned limit_bits = length_limit(sample.total, leaves, builder.length_bits() - 1);
  while (!builder.is_done()) {
    shaper.take_level(limit_bits);
  }
  code.escape_bits = has_escape ? code.lengths_bits[code.size] : 0;
  return shortest_count < 256;
}

}  // namespace huff::native
