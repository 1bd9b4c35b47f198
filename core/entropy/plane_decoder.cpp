// The reverse of plane_encoder.cpp: unpacks each group's fields into symbols, and merges two
// children under their parent's bitmap, up to the root.
#include "entropy/plane_decoder.hpp"

#include <cstring>
#include <string>

#include "entropy/group_tree.hpp"
#include "entropy/plane_buffers.hpp"

namespace huff::native {
namespace {

using kernels::kStride;

// Rebuilds a plane from the leaves up. A node's count of ones gives both children's sizes, so each
// kernel's input holds exactly what it takes, whatever the bits are.
class TreeReader {
 public:
  TreeReader(const PlaneCode& code, PayloadReader& payload) : tree_(code), payload_(payload) {}

  // The kernels write whole strides, so the last part of one goes through a buffer.
  void read(std::size_t count, Byte* out) {
    const TreeBuffers sides(payload_.workspace(), count);
    Node root = prepare(0, count, sides.at[0], sides.at[1]);
    const std::size_t rest = count % kStride;
    const std::size_t whole = count - rest;
    produce(root, whole, out);
    if (rest == 0) {
      return;
    }
    if (root.group != nullptr) {
      root.bits += whole / 8 * root.group->field_bits;
    } else {
      root.bits += whole / 8;
      const std::size_t ones_before = root.ones - cpu_.count_ones(root.bits, rest);
      root.right += ones_before;
      root.left += root.left != nullptr ? whole - ones_before : 0;
    }
    std::array<Byte, kStride> last;
    produce(root, rest, last.data());
    std::memcpy(out + whole, last.data(), rest);
  }

 private:
  // All that one kernel call needs to give a node's symbols.
  struct Node {
    const Byte* bits;              // The fields of a group, else the bitmap.
    const Group* group = nullptr;  // Null for an inner node.
    std::size_t ones = 0;
    const Byte* left = nullptr;  // Null where the left child is the single symbol `leaf`.
    const Byte* right = nullptr;
    Byte leaf = 0;
  };

  // Reads a node, and decodes its children into `children`. That and `spare` each hold
  // `count` symbols and the slack of the levels below.
  Node prepare(unsigned depth, std::size_t count, Byte* children, Byte* spare) {
    const Group& group = tree_.groups[next_];
    if (group.depth == depth) {
      ++next_;
      return {.bits = payload_.take_bits(count * group.field_bits), .group = &group};
    }
    Node node{.bits = payload_.take_bits(count)};
    node.ones = cpu_.count_ones(node.bits, count);
    // The smallest group of a depth comes first, so a single symbol is always a left child.
    if (group.depth == depth + 1 && group.field_bits == 0) {
      ++next_;
      node.leaf = tree_.symbols[group.first];
    } else {
      node.left = read_node(depth + 1, count - node.ones, children, spare);
      children += round_up_to_stride(count - node.ones);
    }
    node.right = read_node(depth + 1, node.ones, children, spare);
    return node;
  }

  void produce(const Node& node, std::size_t count, Byte* out) const {
    if (node.group != nullptr) {
      cpu_.unpack(node.bits, count, node.group->field_bits, &tree_.symbols[node.group->first], out);
    } else if (node.left != nullptr) {
      cpu_.merge(node.bits, count, node.left, node.right, out);
    } else {
      cpu_.merge_leaf(node.bits, count, node.leaf, node.right, out);
    }
  }

  // Returns where the node's symbols are: in `out`, or in the payload for the escape.
  const Byte* read_node(unsigned depth, std::size_t count, Byte* out, Byte* spare) {
    const Node node = prepare(depth, count, spare, out);
    if (node.group != nullptr && node.group->field_bits == kEscapeBits) {
      return node.bits;
    }
    produce(node, count, out);
    return out;
  }

  const kernels::Kernels& cpu_ = kernels::active();
  const GroupTree tree_;
  PayloadReader& payload_;
  std::size_t next_ = 0;  // The leftmost group not yet read.
};

}  // namespace

const Byte* decode_plane(BlockType type, PayloadReader& payload, std::size_t count, Byte* out) {
  switch (type) {
    case BlockType::stored:
      return payload.take(count);
    case BlockType::run:
      std::memset(out, *payload.take(1), count);
      return out;
    case BlockType::huffman: {
      PlaneCode code;
      payload.take(read_code_table(payload.peek(kMaxTableBytes + kernels::kSlackBytes), code));
      TreeReader(code, payload).read(count, out);
      return out;
    }
    default:
      throw UnknownFeature("plane type " + std::to_string(static_cast<unsigned>(type)));
  }
}

}  // namespace huff::native
