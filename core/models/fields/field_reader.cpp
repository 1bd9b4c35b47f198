// Reads the nodes, their sequence, each column's new values and each column's codes. A code is the
// number of a field's value, or says that the guess has it. One loop then goes through the fields,
// makes the guesses, and copies glue and value in turn.
//
// Every number is checked as it is read, so that loop only has to watch the end of the content.
// A guess looks at earlier fields alone, so columns cannot wait for each other.
#include "models/fields/field_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "models/fields/column_reader.hpp"

namespace huff::native::fields {
namespace {

// Glue and values of up to this size are copied with a fixed size.
constexpr std::size_t kCopyBytes = 32;

std::size_t take_count(PayloadReader& in, std::size_t least, std::size_t most) {
  const std::size_t count = read_little_endian(in.take(kCountBytes), kCountBytes);
  if (count < least || count > most) {
    throw Damage("it has a count of fields, nodes, columns or bytes that is out of range");
  }
  return count;
}

struct Node {
  Extent glue;
  ColumnState* column;
};

// Copies any number of bytes, and may spoil what follows them up to `end`.
Byte* copy_checked(const Byte* from, std::size_t size_bytes, Byte* out, const Byte* end) {
  const auto left_bytes = static_cast<std::size_t>(end - out);
  if (size_bytes > left_bytes) {
    throw Damage("its fields add up to more than its size");
  }
  if (size_bytes + kCopyBytes > left_bytes) {
    std::memcpy(out, from, size_bytes);
  } else {
    for (std::size_t i = 0; i < size_bytes; i += kCopyBytes) {
      std::memcpy(out + i, from + i, kCopyBytes);
    }
  }
  return out + size_bytes;
}

Byte* join(std::span<const std::uint16_t> sequence, const Node* nodes, const Byte* text, Byte* out,
           const Byte* end) {
  // The latest fields, by the low byte of their index.
  static_assert(kMaxDistance == 255);
  std::array<std::uint32_t, 256> contexts{};
  std::array<Extent, 256> values{};
  Byte index = 0;
  for (const std::uint16_t number : sequence) {
    const auto [glue, column] = nodes[number];
    std::uint32_t value_number = *column->codes++;
    if (column->guess_distance != 0) {
      const std::uint32_t context =
          contexts[static_cast<Byte>(index - column->guess_distance)] +
          column->second_factor * contexts[static_cast<Byte>(index - column->second_distance)];
      std::uint32_t& guess = column->guesses[context & column->context_mask];
      const std::uint32_t guessed = guess;
      guess = value_number = value_number == kGuessed ? guessed : value_number;
    }
    contexts[index] = value_number + column->context_offset;
    Extent value = column->values[value_number];
    if (std::max(glue.size_bytes, value.size_bytes) <= kCopyBytes &&
        end - out >= static_cast<std::ptrdiff_t>(2 * kCopyBytes)) [[likely]] {
      std::memcpy(out, text + glue.start, kCopyBytes);
      std::memcpy(out + glue.size_bytes, text + value.start, kCopyBytes);
      out += glue.size_bytes + value.size_bytes;
    } else {
      if (value.size_bytes == kCopied) {
        value = column->values[value_number] =
            values[static_cast<Byte>(index - column->copy_distance)];
      }
      out = copy_checked(text + glue.start, glue.size_bytes, out, end);
      out = copy_checked(text + value.start, value.size_bytes, out, end);
    }
    values[index++] = value;
  }
  return out;
}

void count_fields(Workspace& workspace, std::span<const std::uint16_t> sequence,
                  std::span<const Node> nodes) {
  const Scratch<std::uint32_t> counts(workspace, nodes.size());
  std::fill_n(counts.data(), nodes.size(), 0);
  for (const std::uint16_t node : sequence) {
    ++counts[node];
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    nodes[i].column->field_count += counts[i];
  }
}

void read_block(PayloadReader& in, std::span<Byte> content) {
  Workspace& workspace = in.workspace();
  const std::size_t field_count = take_count(in, 1, std::min(kMaxFields, content.size()));
  const std::size_t node_count = take_count(in, 1, std::min(kMaxNodes, field_count));
  const std::size_t column_count = take_count(in, 1, std::min(kMaxColumns, node_count));
  const std::size_t text_bytes = take_count(in, 0, content.size());
  const std::size_t pool_bytes = take_count(in, 0, content.size());
  BlockText text(in, text_bytes, content.size());
  const Buffer pool(workspace, pool_bytes);
  read_blocks(in, {pool.data(), pool_bytes});
  ListReader lists(in, {pool.data(), pool_bytes});

  // The last glue has no node: it follows the last field.
  const Scratch<std::uint32_t> glue_sizes(workspace, node_count + 1);
  const Scratch<std::uint16_t> node_columns(workspace, node_count);
  const Scratch<std::uint16_t> sequence(workspace, field_count);
  lists.read_widened(glue_sizes.data(), node_count + 1, sizeof(std::uint32_t));
  lists.read_widened(node_columns.data(), node_count, width_for(column_count));
  lists.read_widened(sequence.data(), field_count, width_for(node_count));
  check_below(node_columns.data(), node_count, column_count,
              "it has a node whose column does not exist");
  check_below(sequence.data(), field_count, node_count, "it has a field whose node does not exist");

  const Scratch<ColumnState> columns(workspace, column_count);
  const Scratch<Node> nodes(workspace, node_count);
  std::fill_n(columns.data(), column_count, ColumnState{});
  for (std::size_t i = 0; i < node_count; ++i) {
    nodes[i] = {text.take(glue_sizes[i]), &columns[node_columns[i]]};
  }
  const Extent last_glue = text.take(glue_sizes[node_count]);
  count_fields(workspace, {sequence.data(), field_count}, {nodes.data(), node_count});

  const Scratch<Extent> values(workspace, field_count);
  Extent* next_values = values.data();
  for (ColumnState& column : std::span(columns.data(), column_count)) {
    column.value_count = lists.take(kCountBytes);
    if (column.value_count == 0 || column.value_count > column.field_count) {
      throw Damage("it has a column without values, or with more than it has fields");
    }
    column.values = std::exchange(next_values, next_values + column.value_count);
    read_values(lists, text, column);
  }
  const Scratch<std::uint32_t> codes(workspace, field_count);
  const Scratch<std::uint32_t> guesses(workspace, 2 * field_count);
  std::uint32_t* next_codes = codes.data();
  std::uint32_t* next_guesses = guesses.data();
  for (std::size_t i = 0; i < column_count; ++i) {
    ColumnState& column = columns[i];
    column.context_offset = context_offset(i);
    column.guesses = next_guesses;
    read_codes(lists, column, next_codes);
    next_guesses = std::fill_n(next_guesses, column.context_mask + 1, 0);
    next_codes += column.field_count;
  }
  if (!text.is_used_up() || !lists.has_emptied_pool()) {
    throw Damage("its text or its pool goes on after its content is complete");
  }

  const Byte* const end = content.data() + content.size();
  Byte* const out =
      join({sequence.data(), field_count}, nodes.data(), text.data(), content.data(), end);
  if (copy_checked(text.data() + last_glue.start, last_glue.size_bytes, out, end) != end) {
    throw Damage("its fields add up to less than its size");
  }
}

}  // namespace
}  // namespace huff::native::fields

namespace huff::native {

void read_fields(PayloadReader& in, const BlockTarget& target) {
  fields::read_block(in, target.content());
}

}  // namespace huff::native
