#include "models/fields/block_start.hpp"

#include <algorithm>

namespace huff::native::fields {
namespace {

std::size_t take_count(PayloadReader& in, std::size_t least, std::size_t most) {
  const std::size_t count = read_little_endian(in.take(kCountBytes), kCountBytes);
  if (count < least || count > most) {
    throw Damage("it has a count of fields, nodes, columns or bytes that is out of range");
  }
  return count;
}

}  // namespace

BlockStart::BlockStart(PayloadReader& in, std::size_t content_bytes)
    : field_count(take_count(in, 1, std::min(kMaxFields, content_bytes))),
      node_count(take_count(in, 1, std::min(kMaxNodes, field_count))),
      column_count(take_count(in, 1, std::min(kMaxColumns, node_count))),
      text_bytes(take_count(in, 0, content_bytes)),
      pool_bytes(take_count(in, 0, content_bytes)),
      text(in, text_bytes, content_bytes),
      pool(in.workspace(), pool_bytes),
      lists(in, {pool.data(), pool_bytes}),
      glue(in.workspace(), node_count + 1) {
  read_blocks(in, {pool.data(), pool_bytes});
  const Scratch<std::uint32_t> sizes(in.workspace(), node_count + 1);
  lists.read_widened(sizes.data(), node_count + 1, sizeof(std::uint32_t));
  std::transform(sizes.data(), &sizes[node_count + 1], glue.data(),
                 [&](std::uint32_t size_bytes) { return text.take(size_bytes); });
}

Sequence::Sequence(ListReader& lists, const BlockStart& block)
    : node_columns(lists.workspace(), block.node_count),
      field_nodes(lists.workspace(), block.field_count) {
  lists.read_widened(node_columns.data(), block.node_count, width_for(block.column_count));
  lists.read_widened(field_nodes.data(), block.field_count, width_for(block.node_count));
}

}  // namespace huff::native::fields
