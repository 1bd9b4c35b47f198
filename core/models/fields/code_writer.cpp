// Chooses a column's guess. Each earlier field is tried as the context on a sample of the column,
// and the best then competes on all of it with the previous value and with no guess.
#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "kernels/per_cpu.hpp"
#include "models/fields/column_writer.hpp"
#include "models/fields/costs.hpp"

namespace huff::native::fields {
namespace {

struct Contexts {
  Contexts(const BlockParts& block, GuessRule rule)
      : first(block.contexts - rule.distance),
        second(block.contexts - rule.second_distance),
        factor(second_factor(rule.second_distance)) {}

  [[nodiscard]] std::uint32_t of(std::uint32_t field) const {
    return first[field] + factor * second[field];
  }

  const std::uint32_t* first;
  const std::uint32_t* second;
  std::uint32_t factor;
};

// In place of the number of a value that a context guesses.
constexpr std::uint32_t kHit = UINT32_MAX;

// Makes the guesses as the reader will, and returns how many miss.
std::size_t mark_hits(const BlockParts& block, const ColumnValues& column, GuessRule rule,
                      std::uint32_t* marked) {
  const std::size_t mask = (std::size_t{1} << rule.table_bits) - 1;
  const Scratch<std::uint32_t> guesses(block.workspace(), mask + 1);
  std::fill_n(guesses.data(), mask + 1, 0);
  const Contexts contexts(block, rule);
  const std::uint32_t* const fields = column.fields.data();
  const std::uint32_t* const numbers = column.numbers;
  // The first value is new, although the empty table has its number.
  marked[0] = 0;
  std::size_t misses = column.fields.size();
  for (std::size_t i = 1; i < column.fields.size(); ++i) {
    __builtin_prefetch(contexts.first + fields[i + kFieldsReadAhead]);
    const std::uint32_t number = numbers[i];
    const std::uint32_t is_hit =
        std::exchange(guesses[contexts.of(fields[i]) & mask], number) == number ? 1 : 0;
    marked[i] = number | -is_hit;
    misses -= is_hit;
  }
  return misses;
}

// What a column's codes take with a guess that misses `count` fields, those for which
// `is_missed(index)` holds.
template <typename IsMissed>
std::uint64_t codes_cost(const ColumnValues& column, std::size_t count, IsMissed is_missed) {
  const ListSample references(
      count - column.value_count, column.fields.size(),
      [&](std::size_t i) { return (column.firsts[column.numbers[i]] != i) & is_missed(i); },
      [&](std::size_t i) { return column.numbers[i]; });
  return bitmap_cost(count, column.fields.size()) + bitmap_cost(column.value_count, count) +
         (column.value_count <= 256 ? references.cost_as_bytes() : references.cost());
}

std::uint64_t codes_cost(const BlockParts& block, const ColumnValues& column, GuessRule rule) {
  if (rule.kind == Guess::none) {
    return codes_cost(column, column.fields.size(), [](std::size_t) { return true; });
  }
  if (rule.kind == Guess::previous) {
    return codes_cost(column, column.change_count, [&](std::size_t i) {
      return i == 0 || column.numbers[i] != column.numbers[i - 1];
    });
  }
  const Scratch<std::uint32_t> marked(block.workspace(), column.fields.size());
  return codes_cost(column, mark_hits(block, column, rule, marked.data()),
                    [&](std::size_t i) { return marked[i] != kHit; });
}

// Writes which of the misses have new values, and the numbers of the others.
void write_misses(ListWriter& lists, std::span<const std::uint32_t> numbers,
                  std::size_t value_count) {
  if (numbers.size() == value_count) {
    return;
  }
  const Buffer is_new(lists.lists.workspace(), bitmap_bytes(numbers.size()));
  const Scratch<std::uint32_t> references(lists.lists.workspace(), numbers.size() - value_count);
  kernels::on_active_cpu([numbers, bitmap = is_new.data(), out = references.data()] {
    // Few values are new in most columns, and stretches without any are copied whole. The last one
    // runs into the slack of the buffers.
    constexpr std::size_t kStretch = 16;
    std::uint32_t news = 0;
    for (std::size_t first = 0; first < numbers.size(); first += kStretch) {
      std::array<std::uint32_t, kStretch> stretch;
      std::memcpy(stretch.data(), &numbers[first], sizeof stretch);
      std::uint32_t has_new = 0;
#pragma GCC unroll 1
      for (const std::uint32_t number : stretch) {
        has_new |= number == news ? UINT32_MAX : 0;
      }
      std::uint32_t bits = 0;
      if (has_new == 0) {
        std::memcpy(out + first - news, stretch.data(), sizeof stretch);
      } else {
        for (std::size_t i = 0; i < kStretch; ++i) {
          const std::uint32_t bit = stretch[i] == news ? 1 : 0;
          out[first + i - news] = stretch[i];
          news += bit;
          bits |= bit << i;
        }
      }
      write_little_endian(bits, kStretch / 8, bitmap + first / 8);
    }
  });
  lists.write_bitmap(is_new.data(), numbers.size());
  lists.write_narrowed(references.data(), numbers.size() - value_count, width_for(value_count));
}

// Counts how often contexts miss some neighbouring values of a column.
class GuessTrial {
 public:
  // A context pays only after it has come once, so many values need a longer sample.
  GuessTrial(const BlockParts& block, const ColumnValues& column)
      : block_(block),
        count_(std::min(
            column.fields.size(),
            std::max(std::min<std::size_t>(
                         block.effort.guess_samples,
                         block.effort.guess_share.of(column.fields.size()) + kMinGuessSamples),
                     std::min(2 * column.value_count,
                              static_cast<std::size_t>(
                                  block.effort.guess_share.of(column.fields.size()) / 4))))),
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

// The columns in which a sample of a column's fields has its contexts at this distance.
std::array<ColumnValues*, 16> context_columns(const BlockParts& block, const ColumnValues& column,
                                              std::size_t distance) {
  std::array<ColumnValues*, 16> columns;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::size_t field =
        column.fields[column.fields.size() * (2 * i + 1) / (2 * columns.size())];
    columns[i] =
        &block.columns[block.column_of_node[block.sequence[field - std::min(field, distance)]]];
  }
  return columns;
}

// Gives the rule a table with room for its contexts. A larger one takes long to clear and to read.
GuessRule with_table(const BlockParts& block, const ColumnValues& column, GuessRule rule) {
  std::uint64_t contexts = kEntriesPerContext;
  for (const std::size_t distance : {rule.distance, rule.second_distance}) {
    std::uint64_t values = 1;
    if (distance != 0) {
      auto columns = context_columns(block, column, distance);
      std::sort(columns.begin(), columns.end());
      std::for_each(columns.begin(), std::unique(columns.begin(), columns.end()),
                    [&](const ColumnValues* other) { values += other->value_count; });
    }
    contexts *= values;
  }
  rule.table_bits = static_cast<Byte>(
      std::min<unsigned>(std::bit_width(std::min<std::uint64_t>(
                             std::max(contexts, kMinTableEntries - 1), column.fields.size())),
                         kMaxTableBits));
  return rule;
}

}  // namespace

void choose_guess(const BlockParts& block, ColumnValues& column) {
  const std::size_t count = column.fields.size();
  column.guess = {count == column.value_count ? Guess::none : Guess::previous};
  if (block.effort.distances == 0 ||
      column.change_count <
          column.value_count + std::max<std::size_t>(block.effort.min_references,
                                                     kMinReferences.of(column.value_count))) {
    column.code_bits =
        bitmap_cost(column.change_count, count) +
        (column.change_count - column.value_count) * 2 * std::bit_width(column.value_count);
    return;
  }
  column.code_bits = UINT64_MAX;
  const auto compete = [&](GuessRule rule) {
    if (const std::uint64_t cost = codes_cost(block, column, rule); cost < column.code_bits) {
      column.guess = rule;
      column.code_bits = cost;
    }
  };
  if (column.change_count <= kMaxChangesForPrevious.of(count)) {
    compete({Guess::previous});
  }
  if (column.change_count > kMinChangesForNone.of(count)) {
    compete({Guess::none});
  }
  const std::uint64_t plain_bits = column.code_bits;
  const GuessTrial trial(block, column);
  std::size_t single_misses = 0;
  const GuessRule single = trial.extended({Guess::context}, single_misses);
  const std::size_t previous_misses = trial.misses({});
  if (single_misses < previous_misses && single_misses <= kMaxContextMisses.of(previous_misses)) {
    compete(with_table(block, column, single));
  }
  if (block.effort.tries_pairs &&
      column.code_bits > kMinBitsForPair + block.effort.bits_for_pair.of(count)) {
    std::size_t pair_misses = 0;
    const GuessRule pair = trial.extended(single, pair_misses);
    if (pair_misses <= kMaxPairMisses.of(single_misses)) {
      compete(with_table(block, column, pair));
    }
  }
  for (const std::size_t distance : {column.guess.distance, column.guess.second_distance}) {
    if (distance != 0) {
      const auto columns = context_columns(block, column, distance);
      for (ColumnValues* const other : columns) {
        other->served_bits +=
            other != &column ? (plain_bits - column.code_bits) / columns.size() : 0;
      }
    }
  }
}

void write_codes(const BlockParts& block, const ColumnValues& column) {
  const GuessRule rule = column.guess;
  const std::size_t count = column.fields.size();
  block.lists.pool.put(static_cast<Byte>(rule.kind));
  if (rule.kind == Guess::none) {
    write_misses(block.lists, {column.numbers, count}, column.value_count);
    return;
  }
  const Buffer is_missed(block.workspace(), bitmap_bytes(count));
  const Scratch<std::uint32_t> misses(block.workspace(), count);
  const std::uint32_t* numbers = column.numbers;
  if (rule.kind == Guess::context) {
    block.lists.pool.put(rule.distance);
    block.lists.pool.put(rule.second_distance);
    block.lists.pool.put(rule.table_bits);
    mark_hits(block, column, rule, misses.data());
    numbers = misses.data();
  }
  const std::size_t miss_count = kernels::active().numbers->columns[2].drop_repeats(
      reinterpret_cast<const Byte*>(numbers), count, {rule.kind == Guess::previous, kHit},
      is_missed.data(), reinterpret_cast<Byte*>(misses.data()));
  block.lists.write_bitmap(is_missed.data(), count);
  write_misses(block.lists, {misses.data(), miss_count}, column.value_count);
}

}  // namespace huff::native::fields
