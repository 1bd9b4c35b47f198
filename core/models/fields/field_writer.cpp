// Splits the text, gives each place a column, and writes the parts of the block in the
// order in which field_reader.cpp reads them.
#include "models/fields/field_writer.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "models/fields/column_writer.hpp"
#include "models/fields/place_rules.hpp"

namespace huff::native::fields {
namespace {

// Each field takes the writer about 40 bytes, so a large text of tiny fields is several blocks.
std::size_t most_fields(std::size_t size_bytes) {
  return std::min({size_bytes / 2, std::max<std::size_t>(size_bytes / 5, 1 << 19), kMaxFields});
}

// The columns of a split text, in the order in which their places first came.
class Columns {
 public:
  Columns(Workspace& workspace, const Splitter& splitter, std::size_t min_values)
      : of_node(workspace, splitter.nodes().size()),
        fields_(workspace, splitter.sequence().size() + kFieldsReadAhead),
        numbers_(workspace, splitter.sequence().size()),
        distinct_(workspace, splitter.sequence().size()),
        firsts_(workspace, splitter.sequence().size()) {
    const std::span<const Node> nodes = splitter.nodes();
    const std::size_t place_count = splitter.places().count();
    const auto place_of = [&](const Node& node) {
      return splitter.places()[node.place].column_place;
    };
    std::vector<std::uint32_t> place_counts(place_count);
    for (const Node& node : nodes) {
      place_counts[place_of(node)] += node.field_count;
    }
    // By place, and last for the rare places.
    constexpr std::uint16_t kNone = UINT16_MAX;
    std::vector<std::uint16_t> column_of(place_count + 1, kNone);
    std::vector<std::uint32_t> counts;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const std::size_t place = place_of(nodes[i]);
      if (nodes[i].field_count == 0) {
        of_node[i] = 0;  // It was only ever joined to another.
        continue;
      }
      if (column_of[place] == kNone) {
        std::uint16_t& column = column_of[place_counts[place] < min_values ? place_count : place];
        if (column == kNone) {
          column = static_cast<std::uint16_t>(counts.size());
          counts.push_back(0);
        }
        counts[column_of[place] = column] += place_counts[place];
      }
      of_node[i] = column_of[place];
    }
    std::uint32_t start = 0;
    for (std::uint32_t& count : counts) {
      all.push_back({{&fields_[start], count},
                     &numbers_[start],
                     &distinct_[start],
                     &firsts_[start],
                     context_offset(all.size())});
      start += std::exchange(count, start);
    }
    std::fill_n(&fields_[start], kFieldsReadAhead, 0);
  }

  const Scratch<std::uint16_t> of_node;
  std::vector<ColumnValues> all;

 private:
  const Scratch<std::uint32_t> fields_;
  const Scratch<std::uint32_t> numbers_;
  const Scratch<Extent> distinct_;
  const Scratch<std::uint32_t> firsts_;
};

void write_nodes(const BlockParts& block, const Splitter& splitter, const Columns& columns,
                 Bytes last_glue) {
  const std::span<const Node> nodes = splitter.nodes();
  const Scratch<std::uint32_t> glue_sizes(block.workspace(), nodes.size() + 1);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    glue_sizes[i] = nodes[i].glue.size_bytes;
    block.text.put(block.bytes_of(nodes[i].glue));
  }
  glue_sizes[nodes.size()] = last_glue.size();
  block.text.put(last_glue);
  block.lists.write_narrowed(glue_sizes.data(), nodes.size() + 1, sizeof(std::uint32_t));
  block.lists.write_narrowed(columns.of_node.data(), nodes.size(), width_for(columns.all.size()));
  block.lists.write_narrowed(splitter.sequence().data(), splitter.sequence().size(),
                             width_for(nodes.size()));
}

void write_columns(const BlockParts& block, Columns& columns) {
  number_values(block, columns.all);
  bool has_contexts = false;
  for (ColumnValues& column : columns.all) {
    choose_guess(block, column);
    has_contexts |= column.guess.kind == Guess::context;
  }
  for (ColumnValues& column : columns.all) {
    if (const std::size_t spelt = write_values(block, column); spelt != column.value_count) {
      renumber(column, spelt);
      if (has_contexts) {
        set_contexts(block, column);
      }
    }
  }
  for (const ColumnValues& column : columns.all) {
    write_codes(block, column);
  }
}

// Returns the payload's size, or SIZE_MAX if it does not fit `out`.
std::size_t write_payload(const Splitter& splitter, Columns& columns, Bytes content,
                          std::size_t fields_end, Effort effort, InnerLevels levels,
                          PayloadWriter out) {
  Workspace& workspace = out.workspace();
  const std::size_t field_count = splitter.sequence().size();
  if (columns.all.size() > kManyColumns + content.size() / effort.bytes_per_column) {
    effort.distances = 0;
  }
  const Scratch<std::uint32_t> contexts(workspace, kMaxDistance + field_count);
  std::fill_n(contexts.data(), kMaxDistance, 0);
  // Neither the text nor the pool may be larger than the content, and a count has 24 bits.
  ListWriter lists(workspace, content.size() - 1, effort, levels.lists);
  Collector texts(workspace, content.size() - 1);
  std::vector<std::size_t> cuts{0};
  const BlockParts block{effort,
                         content.data(),
                         splitter.sequence(),
                         columns.of_node.data(),
                         columns.all.data(),
                         splitter.values(),
                         &contexts[kMaxDistance],
                         lists,
                         texts,
                         cuts};
  write_nodes(block, splitter, columns, content.subspan(fields_end));
  write_columns(block, columns);
  if (texts.has_overflowed() || lists.pool.has_overflowed() || lists.lists.has_overflowed()) {
    return SIZE_MAX;
  }

  for (const std::size_t count : {field_count, splitter.nodes().size(), columns.all.size(),
                                  texts.size_bytes(), lists.pool.size_bytes()}) {
    out.put(count, kCountBytes);
  }
  write_blocks(texts.bytes(), levels.text, out, cuts);
  write_blocks(lists.pool.bytes(), levels.text, out);
  out.put(lists.lists.bytes());
  return out.size_bytes();
}

}  // namespace

WrittenBlock write_block(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                         InnerLevels levels, Byte* out) {
  Places places(workspace);
  if (!learn_places(workspace, text, syntax, effort, places)) {
    return {};
  }
  Splitter splitter(workspace, text, syntax, places, most_fields(text.size()));
  const std::size_t fields_end = splitter.split(0, text.size());
  // The format allows no more nodes than fields.
  if (splitter.sequence().size() < std::max<std::size_t>(splitter.nodes().size(), 1) ||
      splitter.is_lost()) {
    return {};
  }
  const std::size_t field_count = splitter.sequence().size();
  Columns columns(workspace, splitter, effort.min_column_values);
  if (effort.is_hasty && field_count < kFieldsPerBlock + kFieldsPerNode * splitter.nodes().size() +
                                           kFieldsPerColumn * columns.all.size()) {
    return {};
  }
  const Bytes content = text.first(splitter.is_full() ? fields_end : text.size());
  const std::size_t size_bytes = write_payload(splitter, columns, content, fields_end, effort,
                                               levels, {workspace, {out, content.size() - 1}});
  if (size_bytes == SIZE_MAX) {
    return {};
  }
  return {{BlockType::fields, content.size(), size_bytes},
          field_count,
          splitter.surprise_count() <= kMaxSurprises.of(field_count) &&
              splitter.nodes().size() <= kMaxNodesOfRegular.of(field_count)};
}

}  // namespace huff::native::fields
