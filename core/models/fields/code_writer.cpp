// Chooses a column's guess. Each earlier field is tried as the context on a sample of the column,
// and the best then competes on all of it with the previous value and with no guess.
#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "models/fields/column_writer.hpp"
#include "models/fields/costs.hpp"

namespace huff::native::fields {
namespace {

// A column with fewer references than this keeps the previous value as its guess.
constexpr std::size_t kMinReferences = 16;

constexpr std::size_t kMinSampled = 64;
// Codes that take less are not worth the search for a second field.
constexpr std::uint64_t kMinBitsForPair = 1024;
// A larger table of guesses would be slow to read from.
constexpr unsigned kMaxTableBits = 17;

struct Contexts {
  Contexts(const BlockParts& block, GuessRule rule)
      : first(block.contexts - rule.distance),
        second(block.contexts - rule.second_distance),
        factor(rule.second_distance != 0 ? kSecondFactor : 0) {}

  [[nodiscard]] std::uint32_t of(std::uint32_t field) const {
    return first[field] + factor * second[field];
  }

  const std::uint32_t* first;
  const std::uint32_t* second;
  std::uint32_t factor;
};

// What a guess leaves to be coded.
class Misses {
 public:
  Misses(const BlockParts& block, const ColumnValues& column, GuessRule rule)
      : column_(column),
        rule_(rule),
        bitmap_(block.workspace(), bitmap_bytes(column.fields.size())),
        own_(block.workspace(), column.fields.size()) {
    const std::size_t count = column.fields.size();
    const auto drop_repeats = kernels::active().numbers->columns[2].drop_repeats;
    auto* const own = reinterpret_cast<Byte*>(own_.data());
    if (rule.kind == Guess::none) {
      numbers_ = {column.numbers, count};
    } else if (rule.kind == Guess::previous) {
      numbers_ = {own_.data(), drop_repeats(reinterpret_cast<const Byte*>(column.numbers), count,
                                            {true, kHit}, bitmap_.data(), own)};
    } else {
      mark_hits(block);
      numbers_ = {own_.data(), drop_repeats(own, count, {false, kHit}, bitmap_.data(), own)};
    }
  }

  [[nodiscard]] std::size_t count() const { return numbers_.size(); }

  [[nodiscard]] std::uint64_t cost(Workspace& workspace) const {
    return bitmap_cost(count(), column_.fields.size()) +
           misses_cost(workspace, numbers_, column_.value_count);
  }

  void write(ListWriter& lists) const {
    lists.pool.put(static_cast<Byte>(rule_.kind));
    if (rule_.kind == Guess::context) {
      lists.pool.put(rule_.distance);
      lists.pool.put(rule_.second_distance);
      lists.pool.put(rule_.table_bits);
    }
    if (rule_.kind != Guess::none) {
      lists.write_bitmap(bitmap_.data(), column_.fields.size());
    }
    if (count() == column_.value_count) {
      return;
    }
    const Buffer is_new(lists.lists.workspace(), bitmap_bytes(count()));
    const Scratch<std::uint32_t> references(lists.lists.workspace(),
                                            count() - column_.value_count + 1);
    std::size_t news = 0;
    for (std::size_t first = 0; first < count(); first += 8) {
      unsigned bits = 0;
      for (std::size_t i = first; i < std::min(first + 8, count()); ++i) {
        const unsigned bit = numbers_[i] == news ? 1 : 0;
        references[i - news] = numbers_[i];
        news += bit;
        bits |= bit << (i - first);
      }
      is_new.data()[first / 8] = static_cast<Byte>(bits);
    }
    lists.write_bitmap(is_new.data(), count());
    lists.write_narrowed(references.data(), count() - news, width_for(column_.value_count));
  }

 private:
  static constexpr std::uint32_t kHit = UINT32_MAX;

  // Makes the guesses as the reader will.
  void mark_hits(const BlockParts& block) {
    const std::size_t mask = (std::size_t{1} << rule_.table_bits) - 1;
    const Scratch<std::uint32_t> guesses(block.workspace(), mask + 1);
    std::fill_n(guesses.data(), mask + 1, 0);
    const Contexts contexts(block, rule_);
    for (std::size_t i = 0; i < column_.fields.size(); ++i) {
      const std::uint32_t number = column_.numbers[i];
      own_[i] =
          number | -std::uint32_t{std::exchange(guesses[contexts.of(column_.fields[i]) & mask],
                                                number) == number};
    }
    own_[0] = 0;  // The first value is new, although the empty table has its number.
  }

  const ColumnValues& column_;
  const GuessRule rule_;
  const Buffer bitmap_;
  const Scratch<std::uint32_t> own_;
  std::span<const std::uint32_t> numbers_;
};

// Counts how often contexts miss some neighbouring values of a column.
class GuessTrial {
 public:
  // A context pays only after it has come once, so many values need a longer sample.
  GuessTrial(const BlockParts& block, const ColumnValues& column)
      : block_(block),
        count_(std::min(
            column.fields.size(),
            std::max(std::min(block.effort.guess_samples,
                              column.fields.size() / block.effort.guess_share + kMinSampled),
                     std::min(2 * column.value_count, column.fields.size() / 8)))),
        fields_(&column.fields[(column.fields.size() - count_) / 2]),
        numbers_(&column.numbers[(column.fields.size() - count_) / 2]),
        guesses_(block.workspace(), std::bit_ceil(2 * count_)) {}

  // With no distance, the guess is the previous value.
  [[nodiscard]] std::size_t misses(GuessRule rule) const {
    const std::size_t mask = rule.distance != 0 ? std::bit_ceil(2 * count_) - 1 : 0;
    std::fill_n(guesses_.data(), mask + 1, 0);
    const Contexts contexts(block_, rule);
    const auto misses_in = [&](std::size_t from, std::size_t to) {
      std::size_t count = 0;
      for (std::size_t i = from; i < to; ++i) {
        const auto number = static_cast<std::uint16_t>(numbers_[i]);
        count += std::exchange(guesses_[contexts.of(fields_[i]) & mask], number) != number ? 1 : 0;
      }
      return count;
    };
    // The first half only fills the table.
    misses_in(0, count_ / 2);
    return misses_in(count_ / 2, count_);
  }

  // The best context that adds one field to `rule`, which has none or one.
  [[nodiscard]] GuessRule extended(GuessRule rule, std::size_t& fewest) const {
    GuessRule best = rule;
    fewest = SIZE_MAX;
    Byte& distance = rule.distance == 0 ? rule.distance : rule.second_distance;
    while (distance++ < block_.effort.distances) {
      if (const std::size_t count = misses(rule); count < fewest) {
        best = rule;
        fewest = count;
      }
    }
    return best;
  }

 private:
  const BlockParts& block_;
  const std::size_t count_;
  const std::uint32_t* fields_;
  const std::uint32_t* numbers_;
  const Scratch<std::uint16_t> guesses_;
};

}  // namespace

void choose_guess(const BlockParts& block, ColumnValues& column) {
  const std::size_t count = column.fields.size();
  column.guess = {count == column.value_count ? Guess::none : Guess::previous};
  if (block.effort.distances == 0 ||
      column.change_count <
          column.value_count + std::max(kMinReferences, column.value_count / 64)) {
    column.code_bits =
        bitmap_cost(column.change_count, count) +
        (column.change_count - column.value_count) * 2 * std::bit_width(column.value_count);
    return;
  }
  column.code_bits = UINT64_MAX;
  const auto compete = [&](GuessRule rule) {
    if (const std::uint64_t cost = Misses(block, column, rule).cost(block.workspace());
        cost < column.code_bits) {
      column.guess = rule;
      column.code_bits = cost;
    }
  };
  if (column.change_count < count - count / 16) {
    compete({Guess::previous});
  }
  if (column.change_count > count / 4) {
    compete({Guess::none});
  }
  const std::uint64_t plain_bits = column.code_bits;
  const GuessTrial trial(block, column);
  const auto table_bits =
      static_cast<Byte>(std::min<unsigned>(std::bit_width(count), kMaxTableBits));
  std::size_t single_misses = 0;
  const GuessRule single =
      trial.extended({.kind = Guess::context, .table_bits = table_bits}, single_misses);
  const std::size_t previous_misses = trial.misses({});
  if (single_misses < previous_misses - previous_misses / 16) {
    compete(single);
  }
  if (block.effort.tries_pairs && column.code_bits > kMinBitsForPair) {
    std::size_t pair_misses = 0;
    const GuessRule pair = trial.extended(single, pair_misses);
    // A sample is unfair to a pair, which takes longer to fill its table.
    if (pair_misses <= single_misses + single_misses / 8) {
      compete(pair);
    }
  }
  column.guess_bits = plain_bits - column.code_bits;
}

void write_codes(const BlockParts& block, const ColumnValues& column) {
  Misses(block, column, column.guess).write(block.lists);
}

}  // namespace huff::native::fields
