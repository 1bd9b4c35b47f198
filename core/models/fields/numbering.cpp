// Finds a column's distinct values by hashing. A column of times or IDs never repeats and would
// fill a large table in vain, so there hashing ends early, and values are only compared with the
// one before.
#include <algorithm>

#include "models/fields/column_writer.hpp"
#include "models/fields/hash_index.hpp"

namespace huff::native::fields {
namespace {

// Hashing ends after so many distinct values, if fewer than one change in so many was a repeat.
constexpr std::size_t kStepValues = 2048;
constexpr std::size_t kMinRepeatShare = 128;
// A value this long is compared with the one before sooner than hashed.
constexpr std::size_t kLongValueBytes = 16;

// A column's values lie far apart, so each is fetched from memory this many values ahead.
constexpr std::size_t kAhead = 12;

}  // namespace

void number_values(const BlockParts& block, ColumnValues& column) {
  const std::span<const std::uint32_t> fields = column.fields;
  const std::size_t count = fields.size();
  const Byte* const content = block.content;
  const Extent* const values = block.values;
  Extent* const distinct = column.distinct;
  std::uint32_t* const numbers = column.numbers;
  const auto value_at = [&](std::size_t i) {
    if (i + 2 * kAhead < count) {
      __builtin_prefetch(values + fields[i + 2 * kAhead]);
      __builtin_prefetch(content + values[fields[i + kAhead]].start);
    }
    return values[fields[i]];
  };
  const auto are_equal = [&](Extent a, Extent b) {
    return a.size_bytes == b.size_bytes &&
           same_bytes(content + a.start, content + b.start, a.size_bytes);
  };

  HashIndex index(block.workspace(), count);
  std::size_t i = 0;
  std::size_t changes = 0;
  std::uint32_t number = UINT32_MAX;
  while (i < count &&
         (index.count() < kStepValues || changes - index.count() > changes / kMinRepeatShare)) {
    for (const std::size_t end = std::min(i + kStepValues, count); i < end; ++i) {
      const Extent value = value_at(i);
      const std::uint32_t before = number;
      if (value.size_bytes < kLongValueBytes || i == 0 || !are_equal(value, distinct[number])) {
        distinct[index.count()] = value;
        number = index.find_or_add(
            hash_text(content + value.start, value.size_bytes), [&](std::uint32_t other) {
              return value.size_bytes < kMinHashedBytes || are_equal(value, distinct[other]);
            });
      }
      numbers[i] = number;
      changes += number != before ? 1 : 0;
    }
  }
  std::size_t value_count = index.count();
  for (Extent before = distinct[number]; i < count; ++i) {
    const Extent value = distinct[value_count] = value_at(i);
    const bool is_new = !are_equal(value, before);
    numbers[i] = number = is_new ? value_count : number;
    value_count += is_new ? 1 : 0;
    before = value;
  }
  column.value_count = value_count;
  column.change_count = changes + value_count - index.count();
}

}  // namespace huff::native::fields
