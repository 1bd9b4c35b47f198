// Reads the nodes, their sequence, each column's new values and each column's codes. A code is a
// field's context, which names its value, or says that the guess has it. One loop then goes through
// the fields, makes the guesses, and copies glue and value in turn.
//
// Every number is checked as it is read, so that loop only has to watch the end of the content.
// A guess looks at earlier fields alone, so columns cannot wait for each other.
#include "models/fields/field_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "models/fields/block_start.hpp"
#include "models/fields/text_search.hpp"

namespace huff::native::fields {
namespace {

// What the loop that joins the fields needs of a node.
struct Joint {
  const Byte* glue;
  std::uint32_t glue_bytes;
  std::uint32_t value_bias;  // A field's context plus this is the index of its value.
  ColumnState* column;
};

Byte* copy_checked(const Byte* from, std::size_t size_bytes, Byte* out, const Byte* end) {
  if (size_bytes > static_cast<std::size_t>(end - out)) {
    throw Damage("its fields add up to more than its size");
  }
  return std::copy_n(from, size_bytes, out);
}

// `values` are those of all columns, and lie in `text`.
Byte* join(std::span<const std::uint16_t> sequence, const Joint* nodes, Extent* values,
           const Byte* text, Byte* out, const Byte* end) {
  // Those of the latest fields, by the low byte of their index.
  static_assert(kMaxDistance == 255);
  std::array<std::uint32_t, 256> contexts{};
  const auto context_at = [&](std::size_t index) -> std::uint32_t& {
    return contexts[static_cast<Byte>(index)];
  };
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    const Joint& node = nodes[sequence[i]];
    ColumnState& column = *node.column;
    // A CPU follows only a few streams by itself, and each column is one.
    __builtin_prefetch(column.codes + 16);
    std::uint32_t context = *column.codes++;
    if (column.guess_distance != 0) {
      const std::uint32_t entry = context_at(i - column.guess_distance) +
                                  column.second_factor * context_at(i - column.second_distance);
      std::uint32_t& guess = column.guesses[entry & column.context_mask];
      const std::uint32_t guessed = guess;
      guess = context = context == kGuessed ? guessed : context;
    }
    context_at(i) = context;
    Extent& own = values[context + node.value_bias];
    const Bytes glue(node.glue, node.glue_bytes);
    const auto fits = [&] {
      return std::uint64_t{glue.size()} + own.size_bytes + kOvercopyBytes <=
             static_cast<std::size_t>(end - out);
    };
    if (!fits()) [[unlikely]] {
      if (own.size_bytes == kCopied) {
        const std::size_t source = i - column.copy_distance;
        own = i < column.copy_distance
                  ? Extent{}
                  : values[context_at(source) + nodes[sequence[source]].value_bias];
      }
      if (!fits()) {
        out = copy_checked(glue.data(), glue.size(), out, end);
        out = copy_checked(text + own.start, own.size_bytes, out, end);
        continue;
      }
    }
    const Extent value = own;
    out = copy_text(glue.data(), glue.size(), out);
    out = copy_text<2>(text + value.start, value.size_bytes, out);
  }
  return out;
}

void count_fields(Workspace& workspace, std::span<const std::uint16_t> sequence,
                  std::span<const Joint> nodes) {
  const Scratch<std::uint32_t> counts(workspace, nodes.size());
  std::fill_n(counts.data(), nodes.size(), 0);
#pragma GCC unroll 4
  for (const std::uint16_t node : sequence) {
    ++counts[node];
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    nodes[i].column->field_count += counts[i];
  }
}

}  // namespace

void read_fields(PayloadReader& in, const BlockTarget& target) {
  const std::span<Byte> content = target.content();
  Workspace& workspace = in.workspace();
  BlockStart block(in, content.size());
  BlockText& text = block.text;
  ListReader& lists = block.lists;
  const std::size_t field_count = block.field_count;
  const std::size_t node_count = block.node_count;
  const std::size_t column_count = block.column_count;
  const auto [node_columns, sequence] = Sequence(lists, block);
  check_below(node_columns.data(), node_count, column_count,
              "it has a node whose column does not exist");
  check_below(sequence.data(), field_count, node_count, "it has a field whose node does not exist");

  const Scratch<ColumnState> columns(workspace, column_count);
  const Scratch<Joint> nodes(workspace, node_count);
  std::fill_n(columns.data(), column_count, ColumnState{});
  for (std::size_t i = 0; i < node_count; ++i) {
    nodes[i] = {text.data() + block.glue[i].start, block.glue[i].size_bytes, 0,
                &columns[node_columns[i]]};
  }
  const Extent last_glue = block.glue[node_count];
  count_fields(workspace, {sequence.data(), field_count}, {nodes.data(), node_count});

  const Scratch<Extent> values(workspace, field_count);
  Extent* next_values = values.data();
  for (ColumnState& column : std::span(columns.data(), column_count)) {
    column.value_count = take_value_count(lists, column.field_count);
    column.values = std::exchange(next_values, next_values + column.value_count);
    read_values(lists, text, column);
  }
  const Scratch<std::uint32_t> codes(workspace, field_count);
  const Scratch<std::uint32_t> guesses(workspace, 2 * field_count);
  std::uint32_t* next_codes = codes.data();
  std::uint32_t* next_guesses = guesses.data();
  for (std::size_t i = 0; i < column_count; ++i) {
    ColumnState& column = columns[i];
    column.guesses = next_guesses;
    read_codes(lists, column, context_offset(i), next_codes);
    next_guesses = std::fill_n(next_guesses, column.context_mask + 1, context_offset(i));
    next_codes += column.field_count;
  }
  if (!text.is_used_up() || !lists.pool().empty()) {
    throw Damage("its text or its pool goes on after its content is complete");
  }

  for (std::size_t i = 0; i < node_count; ++i) {
    nodes[i].value_bias = static_cast<std::uint32_t>(nodes[i].column->values - values.data()) -
                          context_offset(node_columns[i]);
  }
  const Byte* const end = content.data() + content.size();
  Byte* out = content.data();
  kernels::on_active_cpu([&, fields = std::span(sequence.data(), field_count)] {
    out = join(fields, nodes.data(), values.data(), text.data(), out, end);
  });
  if (copy_checked(text.data() + last_glue.start, last_glue.size_bytes, out, end) != end) {
    throw Damage("its fields add up to less than its size");
  }
}

}  // namespace huff::native::fields
