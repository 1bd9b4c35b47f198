// Spells each of a column's distinct values. Then it chooses what to do with a value that
// comes again: refer to it, or spell it anew. The latter is better for numbers that lie near the
// one before, such as times and readings, and for copies of another field.
#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <utility>

#include "models/fields/column_writer.hpp"
#include "models/fields/costs.hpp"
#include "models/fields/groups.hpp"
#include "models/fields/speller.hpp"

namespace huff::native::fields {
namespace {

bool is_copy(const BlockParts& block, std::uint32_t field, std::size_t distance) {
  return field >= distance && block.are_equal(block.values[field], block.values[field - distance]);
}

struct Copies {
  std::size_t distance = 0;  // 0 for none.
  bool are_most = false;
};

// The earlier field that the column's values most often repeat where they change.
Copies find_copies(const BlockParts& block, const ColumnValues& column) {
  constexpr std::size_t kSampled = 32;
  constexpr std::size_t kMaxSearched = 64;
  const std::size_t count = column.fields.size();
  const std::size_t sampled = std::min(
      {column.change_count, kSampled, block.effort.min_sampled + column.change_count / 32});
  std::array<Byte, kMaxDistance + 1> counts{};
  for (std::size_t i = 0; i < sampled; ++i) {
    // Where no change is near, a new value stands in.
    const std::uint32_t* const from = column.numbers + i * count / sampled;
    const std::uint32_t* const to =
        column.numbers + std::min(i * count / sampled + kMaxSearched, count);
    const std::uint32_t* const before = std::adjacent_find(from, to, std::not_equal_to());
    const std::uint32_t field =
        column.fields[before != to ? before + 1 - column.numbers
                                   : column.firsts[i * column.value_count / sampled]];
    // Short values are equal by chance.
    for (std::size_t distance = 1;
         distance <= 2 * block.effort.distances && block.values[field].size_bytes > 1; ++distance) {
      counts[distance] += is_copy(block, field, distance) ? 1 : 0;
    }
  }
  const Byte* const best = std::max_element(counts.begin(), counts.end());
  return *best > kMinCopies.of(sampled) && *best > 2
             ? Copies{static_cast<std::size_t>(best - counts.data()),
                      *best > kMostlyCopies.of(sampled)}
             : Copies{};
}

// The narrowest width that holds all the integers with their signs.
std::size_t width_of(std::span<const std::int64_t> integers) {
  std::uint64_t bits = 0;
  for (const std::int64_t integer : integers) {
    bits |= static_cast<std::uint64_t>(integer) << 1 ^ static_cast<std::uint64_t>(integer);
  }
  return std::bit_ceil<std::size_t>((std::bit_width(bits | 1) + 7) / 8);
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

// Gives the text from `start` on blocks of its own, and so its own codes, if it has `min_bytes`.
void set_apart(const BlockParts& block, std::size_t start, std::size_t min_bytes) {
  if (!block.text.has_overflowed() && block.text.size_bytes() - start >= min_bytes) {
    if (start >= block.text_cuts.back() + kMinGapBytes) {
      block.text_cuts.push_back(start);
    }
    block.text_cuts.push_back(block.text.size_bytes());
  }
}

// Writes the values at these indexes of the column as its new ones.
void write_new(const BlockParts& block, const ColumnValues& column, const Speller& speller,
               Copies copies, std::span<const std::uint32_t> indexes) {
  const std::size_t count = indexes.size();
  const Scratch<std::uint32_t> unsorted(block.workspace(), count);
  const Scratch<Byte> spellings(block.workspace(), count);
  std::transform(indexes.begin(), indexes.end(), unsorted.data(),
                 [of = column.numbers](std::uint32_t index) { return of[index]; });
  std::transform(unsorted.data(), &unsorted[count], spellings.data(),
                 [of = speller.spellings.data()](std::uint32_t number) { return of[number]; });
  for (std::size_t i = 0; i < count && copies.distance != 0; ++i) {
    spellings[i] =
        is_copy(block, column.fields[indexes[i]], copies.distance) ? kSpeltAsCopy : spellings[i];
  }
  block.lists.pool.put(count, kCountBytes);
  block.lists.pool.put(copies.distance);
  block.lists.pool.put(speller.shapes.size());
  block.lists.write(spellings.data(), count, 1);

  const Groups groups({spellings.data(), count});
  const Scratch<std::uint32_t> apart(block.workspace(), groups.is_one() ? 0 : count);
  std::uint32_t* const numbers = groups.is_one() ? unsorted.data() : apart.data();
  if (!groups.is_one()) {
    groups.for_each([&](std::size_t i, std::size_t rank) { numbers[rank] = unsorted[i]; });
  }
  const auto group = [&](std::size_t spelling) {
    return std::span(&numbers[groups.start(spelling)], groups.size(spelling));
  };
  if (speller.number_count != 0) {
    write_numbers(block, speller, {&numbers[groups.start(kFirstShape)], &numbers[count]});
  } else if (!speller.shapes.empty()) {
    block.lists.pool.put(kWidthOfStencils);
  }
  for (std::size_t shape = 0; shape < speller.shapes.size(); ++shape) {
    block.text.put({speller.shapes[shape].bytes.data(), speller.shapes[shape].size_bytes});
    block.text.put(kValueEnd);
  }
  const std::size_t holes_start = block.text.size_bytes();
  for (std::size_t shape = 0; const Stencil& stencil : speller.stencils) {
    for (const std::uint32_t number : group(kFirstShape + shape++)) {
      if (Byte* const holes = block.text.reserve(stencil.hole_bytes())) {
        stencil.cut(block.content + column.distinct[number].start, holes);
        block.text.advance(stencil.hole_bytes());
      }
    }
  }
  set_apart(block, holes_start, kMinHolesApartBytes);
  const std::size_t lines_start = block.text.size_bytes();
  for (const std::uint32_t number : group(kSpeltAsText)) {
    const Extent value = column.distinct[number];
    if (Byte* const line = block.text.reserve(value.size_bytes + 1)) {
      *copy_text(block.content + value.start, value.size_bytes, line) = kValueEnd;
      block.text.advance(value.size_bytes + 1);
    }
  }
  set_apart(block, lines_start, kMinLinesApartBytes);
}

// Whether to spell only the column's distinct values, each change, or each field: their count.
std::size_t count_to_spell(const ColumnValues& column, const Speller& speller, Copies copies) {
  const std::size_t count = column.fields.size();
  if (copies.are_most && column.served_bits < column.code_bits) {
    return column.change_count;
  }
  if (speller.number_count < kMostlyNumbers.of(column.value_count) || column.value_count == count ||
      column.code_bits <= column.served_bits + kMinBitsToSave) {
    return column.value_count;
  }
  const auto all = [](std::size_t) { return true; };
  const auto is_change = [&](std::size_t i) {
    return i == 0 || column.numbers[i] != column.numbers[i - 1];
  };
  const auto integer_of = [&](std::size_t number) { return speller.integers[number]; };
  const auto integer_at = [&](std::size_t i) { return integer_of(column.numbers[i]); };
  const std::uint64_t if_changed =
      bitmap_cost(column.change_count, count) +
      ListSample(column.change_count, count, is_change, integer_at).cost();
  const std::uint64_t always = 2 * column.change_count > count
                                   ? ListSample(count, count, all, integer_at).cost()
                                   : UINT64_MAX;
  const std::uint64_t referred =
      column.code_bits - column.served_bits +
      ListSample(column.value_count, column.value_count, all, integer_of).cost();
  if (kMaxSpeltSize.of(referred) <= std::min(if_changed, always)) {
    return column.value_count;
  }
  return if_changed < always ? column.change_count : count;
}

}  // namespace

std::size_t write_values(const BlockParts& block, const ColumnValues& column) {
  const Speller speller(block.workspace(), block.content, {column.distinct, column.value_count},
                        block.effort.min_sampled);
  const Copies copies = find_copies(block, column);
  const std::size_t count =
      block.effort.distances == 0 ? column.value_count : count_to_spell(column, speller, copies);
  const bool spells_repeats = count != column.value_count;
  const Scratch<std::uint32_t> indexes(block.workspace(), spells_repeats ? count + 1 : 0);
  if (spells_repeats && count == column.fields.size()) {
    std::iota(indexes.data(), &indexes[count], 0);
  } else if (spells_repeats) {
    indexes[0] = 0;
    for (std::uint32_t i = 1, next = 1; i < column.fields.size(); ++i) {
      indexes[next] = i;
      next += column.numbers[i] != column.numbers[i - 1] ? 1 : 0;
    }
  }
  write_new(block, column, speller, copies,
            {spells_repeats ? indexes.data() : column.firsts, count});
  return count;
}

}  // namespace huff::native::fields
