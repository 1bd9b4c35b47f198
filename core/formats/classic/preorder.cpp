#include "formats/classic/preorder.hpp"

#include <string>

#include "formats/errors.hpp"
#include "formats/field_buffer.hpp"
#include "huffman/table_decoder.hpp"

namespace huff::preorder {
namespace {

constexpr unsigned kInnerBit = 0;
constexpr unsigned kLeafBit = 1;
constexpr unsigned kSymbolBits = 9;
constexpr std::size_t kMaxTreeBytes =
    (CodeTree::kMaxInnerNodes + kSymbolCount * (1 + kSymbolBits) + 7) / 8;

void dump_subtree(CodeTree::Node node, classic::Plan& plan) {
  if (CodeTree::is_leaf(node)) {
    plan.header.insert(plan.header.end(), {{kLeafBit, 1}, {node, kSymbolBits}});
    return;
  }
  plan.header.push_back({kInnerBit, 1});
  dump_subtree(plan.tree.child(node, 0), plan);
  dump_subtree(plan.tree.child(node, 1), plan);
}

classic::Plan make_plan(const SymbolCounts& counts, const EncodeOptions& /*options*/) {
  SymbolCounts marked = counts;
  marked[kEndMarker] = 1;
  classic::Plan plan = {classic_tree(marked)};
  dump_subtree(plan.tree.root(), plan);
  return plan;
}

// Parses the tree from the first kMaxTreeBytes of the input, or from all of a shorter one.
class TreeParser {
 public:
  explicit TreeParser(std::span<const std::byte> head) : head_(head) {
    if (const CodeTree::Node root = parse_subtree(); CodeTree::is_leaf(root)) {
      tree_ = CodeTree(root);
    }
    if (!has_end_marker_) {
      throw corrupt("the tree has no end marker");
    }
  }

  [[nodiscard]] const CodeTree& tree() const { return tree_; }
  [[nodiscard]] std::size_t size_bits() const { return position_bits_; }

 private:
  CodeTree::Node parse_subtree() {
    if (read(1) == kInnerBit) {
      // This bounds the recursion too.
      if (++inner_nodes_ > CodeTree::kMaxInnerNodes) {
        throw corrupt("the tree has more than " + std::to_string(kSymbolCount) + " leaves");
      }
      const CodeTree::Node left = parse_subtree();
      return tree_.join(left, parse_subtree());
    }
    const unsigned symbol = read(kSymbolBits);
    if (symbol > kEndMarker) {
      throw corrupt("a leaf has the symbol " + std::to_string(symbol) + ", but the highest is " +
                    std::to_string(kEndMarker));
    }
    has_end_marker_ |= symbol == kEndMarker;
    return symbol;
  }

  unsigned read(unsigned length_bits) {
    if (position_bits_ + length_bits > head_.size() * 8) {
      throw truncated_input(Format::preorder, head_.size(), "inside the tree");
    }
    unsigned value = 0;
    for (; length_bits > 0; --length_bits, ++position_bits_) {
      const auto byte = std::to_integer<unsigned>(head_[position_bits_ / 8]);
      value = value << 1 | (byte >> (7 - position_bits_ % 8) & 1);
    }
    return value;
  }

  [[nodiscard]] Error corrupt(const std::string& cause) const {
    return corrupt_input(Format::preorder, (position_bits_ - 1) / 8, cause);
  }

  std::span<const std::byte> head_;
  std::size_t position_bits_ = 0;
  std::size_t inner_nodes_ = 0;
  bool has_end_marker_ = false;
  CodeTree tree_;
};

class PreorderDecoder final : public Decoder {
 public:
  explicit PreorderDecoder(const DecodeOptions& options) : options_(options) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (has_tree()) {
      return read_codes(in, 0, out);
    }
    const std::size_t offered_bytes = in.size();
    if (head_.fill(in)) {
      read_head(out);
    }
    return offered_bytes - in.size();
  }

  bool finish(Sink& out) override {
    if (!has_tree()) {
      read_head(out);
    }
    if (!ended_) {
      throw truncated_input(format(), offset_bytes_, "before the end marker");
    }
    return true;
  }

  [[nodiscard]] Format format() const override { return Format::preorder; }

 private:
  [[nodiscard]] bool has_tree() const { return codes_ || ended_; }

  // Reads the tree, and the codes that were gathered with it.
  void read_head(Sink& out) {
    const TreeParser parser(head_.bytes());
    const std::size_t skip_bits = parser.size_bits();
    if (CodeTree::is_leaf(parser.tree().root())) {
      ended_ = true;  // The lone end marker has no code bits.
      offset_bytes_ = (skip_bits + 7) / 8;
    } else {
      codes_.emplace(parser.tree(), kScheme.order);
      read_codes(head_.bytes(), skip_bits, out);
    }
    reject_after_end(head_.bytes().subspan(offset_bytes_));
  }

  std::size_t read_codes(std::span<const std::byte> in, std::size_t skip_bits, Sink& out) {
    if (ended_) {
      reject_after_end(in);
      return 0;
    }
    const TableDecoder::ChunkBuffer buffer(Workspace::of_thread());
    const TableDecoder::Result chunk = codes_->decode(buffer, in, skip_bits);
    decoded_bytes_ += chunk.symbols.size();
    check_decoded_size(format(), decoded_bytes_, options_);
    out.append(chunk.symbols);
    offset_bytes_ += chunk.used_bytes;
    ended_ = chunk.ended;
    return chunk.used_bytes;
  }

  void reject_after_end(std::span<const std::byte> rest) const {
    if (!rest.empty()) {
      throw corrupt_input(format(), offset_bytes_, "bytes follow the end marker");
    }
  }

  DecodeOptions options_;
  FieldBuffer<kMaxTreeBytes> head_;
  std::optional<TableDecoder> codes_;
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;
  bool ended_ = false;
};

}  // namespace

constinit const classic::Scheme kScheme = {Format::preorder, BitOrder::msb_first, &make_plan};

std::size_t max_encoded_size(std::size_t input_size) {
  // A Huffman code is no worse than 9 bits for the end marker and for the rarest byte, which is at
  // most one in 256, and 8 bits for the others.
  return kMaxTreeBytes + input_size + input_size / (256 * 8) + 3;
}

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<PreorderDecoder>(options);
}

}  // namespace huff::preorder
