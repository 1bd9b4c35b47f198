#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "models/fields/field_block.hpp"
#include "models/fields/lists.hpp"
#include "models/fields/text_search.hpp"
#include "models/fields/tuning.hpp"

// A column on its way into a field block. Numbering, choosing a guess, and writing values and codes
// are each done for all columns before the next, because a column's guess looks at the others.
namespace huff::native::fields {

struct ColumnValues;

// What all columns of a block share.
struct BlockParts {
  [[nodiscard]] Workspace& workspace() const { return lists.lists.workspace(); }
  [[nodiscard]] Bytes bytes_of(Extent value) const {
    return {content + value.start, value.size_bytes};
  }
  [[nodiscard]] bool are_equal(Extent a, Extent b) const {
    return a.size_bytes == b.size_bytes &&
           same_bytes(content + a.start, content + b.start, a.size_bytes);
  }

  const Effort& effort;
  const Byte* content;
  std::span<const std::uint16_t> sequence;  // By field, its node.
  const std::uint16_t* column_of_node;
  ColumnValues* columns;
  const Extent* values;     // By field.
  std::uint32_t* contexts;  // By field, after kMaxDistance zeros.
  ListWriter& lists;
  Collector& text;
  std::vector<std::size_t>& text_cuts;  // Where its blocks end, after a 0.
};

// How far past a column's fields a loop may look, to prefetch. Valid indexes follow the last
// column.
inline constexpr std::size_t kFieldsReadAhead = 32;

struct ColumnValues {
  std::span<std::uint32_t> fields;  // The indexes of its fields, ascending.
  std::uint32_t* numbers;           // For each of those, the number of its value.
  Extent* distinct;                 // The values by number,
  std::uint32_t* firsts;            // and the index in `fields` at which each first comes.
  std::uint32_t context_offset;
  std::size_t value_count = 0;
  std::size_t change_count = 0;  // How many values differ from the one before.
  GuessRule guess{};
  std::uint64_t code_bits = 0;    // What its codes will take with that guess.
  std::uint64_t served_bits = 0;  // What other columns save by looking at this one.
};

// Fills in each column's fields, and numbers its values in the order in which they first come. The
// columns' arrays lie side by side.
void number_values(const BlockParts& block, std::span<ColumnValues> columns);

// Brings the contexts of the column's fields up to date with its numbers.
void set_contexts(const BlockParts& block, const ColumnValues& column);

// Also credits what the guess saves to the columns that it looks at.
void choose_guess(const BlockParts& block, ColumnValues& column);

// Writes the new values, and returns their count. Where it is cheaper to spell a value that comes
// again than to refer to it, that is the count of the column's changes, or of its fields.
std::size_t write_values(const BlockParts& block, const ColumnValues& column);

// Numbers each change as a new value, or each field, so that there are `value_count`. Sets the
// guess that goes with it.
void renumber(ColumnValues& column, std::size_t value_count);

// Writes which value each field has.
void write_codes(const BlockParts& block, const ColumnValues& column);

}  // namespace huff::native::fields
