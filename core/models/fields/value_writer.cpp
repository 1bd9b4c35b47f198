// Spells each of a column's distinct values. Then it chooses what to do with a value that
// comes again: refer to it, or spell it anew. The latter is better for numbers that lie near the
// one before, such as times and readings, and for copies of another field.
#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "models/fields/column_writer.hpp"
#include "models/fields/costs.hpp"
#include "models/fields/groups.hpp"
#include "models/fields/speller.hpp"

namespace huff::native::fields {
namespace {

// Where the codes take less, no other way is worth the time of an estimate.
constexpr std::uint64_t kMinBitsToSave = 512;

bool is_copy(const BlockParts& block, std::uint32_t field, std::size_t distance) {
  return field >= distance && block.are_equal(block.values[field], block.values[field - distance]);
}

struct Copies {
  std::size_t distance = 0;  // 0 for none.
  bool are_most = false;
};

// The earlier field that the values at these indexes of the column most often repeat.
Copies find_copies(const BlockParts& block, const ColumnValues& column,
                   std::span<const std::uint32_t> indexes) {
  constexpr std::size_t kSampled = 32;
  const std::size_t sampled = std::min(indexes.size(), kSampled);
  std::array<Byte, kMaxDistance + 1> counts{};
  for (std::size_t i = 0; i < sampled; ++i) {
    const std::uint32_t field = column.fields[indexes[i * indexes.size() / sampled]];
    // Short values are equal by chance.
    for (std::size_t distance = 1;
         distance <= 2 * block.effort.distances && block.values[field].size_bytes > 1; ++distance) {
      counts[distance] += is_copy(block, field, distance) ? 1 : 0;
    }
  }
  const Byte* const best = std::max_element(counts.begin(), counts.end());
  return *best > sampled / 8 && *best > 2
             ? Copies{static_cast<std::size_t>(best - counts.data()), *best > sampled * 7 / 8}
             : Copies{};
}

// The narrowest width that holds all the integers with their signs.
std::size_t width_of(std::span<const std::int64_t> integers) {
  std::uint64_t bits = 0;
  for (const std::int64_t integer : integers) {
    bits |= integer ^ (integer >> 63);
  }
  return std::bit_ceil<std::size_t>(std::bit_width(bits) / 8 + 1);
}

// Writes the integers of these values.
void write_numbers(const BlockParts& block, const Speller& speller,
                   std::span<const std::uint32_t> numbers) {
  const Scratch<std::int64_t> integers(block.workspace(), numbers.size());
  std::transform(numbers.begin(), numbers.end(), integers.data(),
                 [&](std::uint32_t number) { return speller.integers[number]; });
  const std::size_t width_bytes = width_of({integers.data(), numbers.size()});
  block.lists.pool.put(width_bytes);
  block.lists.write_narrowed(integers.data(), numbers.size(), width_bytes);
}

// Writes the values at these indexes of the column as its new ones.
void write_new(const BlockParts& block, const ColumnValues& column, const Speller& speller,
               Copies copies, std::span<const std::uint32_t> indexes) {
  const std::size_t count = indexes.size();
  const Buffer spellings(block.workspace(), count);
  for (std::size_t i = 0; i < count; ++i) {
    const bool is_copied =
        copies.distance != 0 && is_copy(block, column.fields[indexes[i]], copies.distance);
    spellings.data()[i] = is_copied ? kSpeltAsCopy : speller.spellings[column.numbers[indexes[i]]];
  }
  block.lists.pool.put(count, kCountBytes);
  block.lists.pool.put(copies.distance);
  block.lists.pool.put(speller.shapes.size());
  block.lists.write(spellings.data(), count, 1);

  const Groups groups({spellings.data(), count});
  const Scratch<std::uint32_t> numbers(block.workspace(), count);
  groups.for_each(
      [&](std::size_t i, std::size_t place) { numbers[place] = column.numbers[indexes[i]]; });
  const auto group = [&](std::size_t spelling) {
    return std::span(&numbers[groups.start(spelling)], groups.size(spelling));
  };
  const auto put_line = [&](Bytes bytes) {
    block.text.put(bytes);
    block.text.put(kValueEnd);
  };
  if (speller.number_count != 0) {
    write_numbers(block, speller, {&numbers[groups.start(kFirstShape)], &numbers[count]});
  } else if (!speller.shapes.empty()) {
    block.lists.pool.put(kWidthOfStencils);
  }
  for (std::size_t shape = 0; shape < speller.shapes.size(); ++shape) {
    put_line({speller.shapes[shape].bytes.data(), speller.shapes[shape].size_bytes});
  }
  for (std::size_t shape = 0; const Stencil& stencil : speller.stencils) {
    for (const std::uint32_t number : group(kFirstShape + shape++)) {
      if (Byte* const holes = block.text.reserve(stencil.hole_bytes())) {
        stencil.cut(block.content + column.distinct[number].start, holes);
        block.text.advance(stencil.hole_bytes());
      }
    }
  }
  for (const std::uint32_t number : group(kSpeltAsText)) {
    put_line(block.bytes_of(column.distinct[number]));
  }
}

enum class Repeats { referred_to, spelt_if_changed, spelt };

Repeats choose_repeats(const ColumnValues& column, const Speller& speller, Copies copies,
                       std::span<const std::uint32_t> changes) {
  const std::size_t count = column.fields.size();
  if (copies.are_most && column.served_bits < column.code_bits) {
    return Repeats::spelt_if_changed;
  }
  if (speller.number_count < column.value_count - column.value_count / 16 ||
      column.value_count == count || column.code_bits <= column.served_bits + kMinBitsToSave) {
    return Repeats::referred_to;
  }
  const auto cost_of = [](std::size_t integers, auto at) {
    return integers * sampled_integer_cost(integers, at) / 256;
  };
  const auto integer_at = [&](std::size_t index) {
    return speller.integers[column.numbers[index]];
  };
  const std::uint64_t if_changed =
      bitmap_cost(changes.size(), count) +
      cost_of(changes.size(), [&](std::size_t i) { return integer_at(changes[i]); });
  const std::uint64_t always = 2 * changes.size() > count ? cost_of(count, integer_at) : UINT64_MAX;
  const std::uint64_t referred =
      column.code_bits - column.served_bits +
      cost_of(column.value_count, [&](std::size_t number) { return speller.integers[number]; });
  // The estimate for integers is the more pessimistic of the two.
  if (referred * 103 / 100 <= std::min(if_changed, always)) {
    return Repeats::referred_to;
  }
  return if_changed < always ? Repeats::spelt_if_changed : Repeats::spelt;
}

// Lists the indexes of the column's values for which `is_listed(index, how many so far)` holds.
template <typename IsListed>
std::span<const std::uint32_t> list_indexes(std::size_t count, std::uint32_t* indexes,
                                            IsListed is_listed) {
  std::uint32_t listed = 1;
  indexes[0] = 0;
  for (std::uint32_t i = 1; i < count; ++i) {
    indexes[listed] = i;
    listed += is_listed(i, listed) ? 1 : 0;
  }
  return {indexes, listed};
}

}  // namespace

bool write_values(const BlockParts& block, ColumnValues& column) {
  const std::size_t count = column.fields.size();
  std::uint32_t* const numbers = column.numbers;
  const Speller speller(block.workspace(), block.content, {column.distinct, column.value_count});
  const Scratch<std::uint32_t> indexes(block.workspace(), count + 1);
  auto news = list_indexes(count, indexes.data(),
                           [&](std::size_t i, auto) { return numbers[i] != numbers[i - 1]; });
  const Copies copies = find_copies(block, column, news);
  const Repeats repeats = block.effort.distances == 0
                              ? Repeats::referred_to
                              : choose_repeats(column, speller, copies, news);
  if (repeats == Repeats::spelt) {
    news = list_indexes(count, indexes.data(), [](auto, auto) { return true; });
  } else if (repeats == Repeats::referred_to && news.size() != column.value_count) {
    news = list_indexes(count, indexes.data(),
                        [&](std::size_t i, std::uint32_t listed) { return numbers[i] == listed; });
  }
  write_new(block, column, speller, copies, news);
  if (news.size() == column.value_count) {
    return false;
  }

  column.value_count = news.size();
  column.guess = {news.size() == count ? Guess::none : Guess::previous};
  for (std::uint32_t i = 0, number = 0, last = 0; i < count; ++i) {
    number += std::exchange(last, numbers[i]) != numbers[i] || (i != 0 && repeats == Repeats::spelt)
                  ? 1
                  : 0;
    numbers[i] = number;
  }
  return true;
}

}  // namespace huff::native::fields
