#pragma once

#include <cstddef>
#include <cstdint>

#include "models/fields/column_reader.hpp"

namespace huff::native::fields {

// The front of a field block: its counts, text, pool and glue. Throws Damage or UnknownFeature.
struct BlockStart {
  BlockStart(PayloadReader& in, std::size_t content_bytes);

  const std::size_t field_count;
  const std::size_t node_count;
  const std::size_t column_count;
  const std::size_t text_bytes;
  const std::size_t pool_bytes;
  BlockText text;  // It is taken up to the end of the glue.
  const Buffer pool;
  ListReader lists;
  // Of each node, and then the last glue, which follows the last field.
  const Scratch<Extent> glue;
};

// The lists that come next: each node's column, and each field's node.
struct Sequence {
  Sequence(ListReader& lists, const BlockStart& block);

  const Scratch<std::uint16_t> node_columns;
  const Scratch<std::uint16_t> field_nodes;
};

}  // namespace huff::native::fields
