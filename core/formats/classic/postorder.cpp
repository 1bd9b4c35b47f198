#include "formats/classic/postorder.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "formats/errors.hpp"
#include "formats/field_buffer.hpp"
#include "huffman/table_decoder.hpp"

namespace huff::postorder {
namespace {

// The header is the magic, the mode, the size of the tree dump and the size of the original.
constexpr std::size_t kModeOffset = 4;
constexpr std::size_t kDumpSizeOffset = 6;
constexpr std::size_t kOriginalSizeOffset = 8;
constexpr std::size_t kHeaderBytes = 16;

constexpr std::uint16_t kDefaultMode = 0100644;
constexpr std::uint8_t kLeafTag = 'L';
constexpr std::uint8_t kInnerTag = 'I';

constexpr std::size_t dump_bytes(std::size_t leaves) { return 3 * leaves - 1; }

constexpr std::size_t kMinDumpBytes = dump_bytes(2);
constexpr std::size_t kMaxDumpBytes = dump_bytes(256);

void dump_subtree(CodeTree::Node node, classic::Plan& plan) {
  if (CodeTree::is_leaf(node)) {
    plan.header.insert(plan.header.end(), {{kLeafTag, 8}, {node, 8}});
    return;
  }
  dump_subtree(plan.tree.child(node, 0), plan);
  dump_subtree(plan.tree.child(node, 1), plan);
  plan.header.push_back({kInnerTag, 8});
}

classic::Plan make_plan(const SymbolCounts& counts, const EncodeOptions& options) {
  SymbolCounts padded = counts;  // So that the tree always has two leaves.
  ++padded[0x00];
  ++padded[0xFF];
  const auto leaves = padded.size() - std::count(padded.begin(), padded.end(), 0);

  classic::Plan plan = {classic_tree(padded)};
  plan.add_little_endian(static_cast<std::uint32_t>(options.magic), 4);
  plan.add_little_endian(options.mode.value_or(kDefaultMode), 2);
  plan.add_little_endian(dump_bytes(leaves), 2);
  plan.add_little_endian(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}), 8);
  dump_subtree(plan.tree.root(), plan);
  return plan;
}

// A dump of at most kMaxDumpBytes holds at most 255 inner nodes with their leaves.
CodeTree parse_dump(std::span<const std::byte> dump) {
  const auto corrupt = [](std::size_t index, const std::string& cause) {
    return corrupt_input(Format::postorder, kHeaderBytes + index, cause);
  };
  CodeTree tree;
  std::array<CodeTree::Node, kMaxDumpBytes / 2> stack{};
  std::size_t depth = 0;
  for (std::size_t i = 0; i < dump.size(); ++i) {
    const auto tag = std::to_integer<std::uint8_t>(dump[i]);
    if (tag == kLeafTag) {
      if (i + 1 == dump.size()) {
        throw corrupt(i, "the tree dump ends inside a leaf");
      }
      stack[depth++] = std::to_integer<CodeTree::Node>(dump[++i]);
    } else if (tag == kInnerTag) {
      if (depth < 2) {
        throw corrupt(i, "an inner node of the tree lacks a child");
      }
      --depth;
      stack[depth - 1] = tree.join(stack[depth - 1], stack[depth]);
    } else {
      throw corrupt(i, "the tree dump has " + hex_byte(tag) + " where L or I must be");
    }
  }
  if (depth != 1) {
    throw corrupt(dump.size(),
                  "the tree dump ends in " + std::to_string(depth) + " trees, not one");
  }
  return tree;
}

// The format table has checked the magic.
class PostorderDecoder final : public Decoder {
 public:
  explicit PostorderDecoder(const DecodeOptions& options) : options_(options) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    const std::size_t used_bytes = codes_ ? read_codes(in, out) : read_head(in);
    offset_bytes_ += used_bytes;
    return used_bytes;
  }

  bool finish(Sink& /*out*/) override {
    if (!codes_) {
      throw truncated_input(format(), offset_bytes_,
                            head_.size() < kHeaderBytes ? "inside the header" : "inside the tree");
    }
    if (decoded_bytes_ < original_bytes()) {
      throw truncated_input(format(), offset_bytes_,
                            "after " + std::to_string(decoded_bytes_) + " of " +
                                std::to_string(original_bytes()) + " symbols");
    }
    return true;
  }

  [[nodiscard]] Format format() const override { return Format::postorder; }

  [[nodiscard]] std::optional<std::uint16_t> permissions() const override {
    return head_.number_at<std::uint16_t>(kModeOffset) & 0777;
  }

 private:
  [[nodiscard]] std::uint64_t original_bytes() const {
    return head_.number_at<std::uint64_t>(kOriginalSizeOffset);
  }

  std::size_t read_head(std::span<const std::byte> in) {
    const std::size_t offered_bytes = in.size();
    if (head_.fill(in, kHeaderBytes)) {
      const std::size_t dump_size = head_.number_at<std::uint16_t>(kDumpSizeOffset);
      if (dump_size < kMinDumpBytes || dump_size > kMaxDumpBytes) {
        throw corrupt_input(format(), kDumpSizeOffset,
                            "the tree size is " + std::to_string(dump_size) +
                                ", but must be from " + std::to_string(kMinDumpBytes) + " to " +
                                std::to_string(kMaxDumpBytes));
      }
      check_declared_size(format(), original_bytes(), options_);
      if (head_.fill(in, kHeaderBytes + dump_size)) {
        codes_.emplace(parse_dump(head_.bytes().subspan(kHeaderBytes)), kScheme.order);
      }
    }
    return offered_bytes - in.size();
  }

  std::size_t read_codes(std::span<const std::byte> in, Sink& out) {
    const std::uint64_t missing_bytes = original_bytes() - decoded_bytes_;
    if (missing_bytes == 0) {
      return in.size();  // Real encoders leave bytes after the last code.
    }
    const TableDecoder::ChunkBuffer buffer(Workspace::of_thread());
    const TableDecoder::Result chunk = codes_->decode(buffer, in);
    const auto symbols =
        chunk.symbols.first(std::min<std::uint64_t>(chunk.symbols.size(), missing_bytes));
    out.append(symbols);
    decoded_bytes_ += symbols.size();
    return chunk.used_bytes;
  }

  DecodeOptions options_;
  FieldBuffer<kHeaderBytes + kMaxDumpBytes> head_;
  std::optional<TableDecoder> codes_;
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;
};

}  // namespace

constinit const classic::Scheme kScheme = {Format::postorder, BitOrder::lsb_first, &make_plan};

std::size_t max_encoded_size(std::size_t input_size) {
  // A Huffman code is no worse than 8 bits for each symbol, the two added ones included.
  return kHeaderBytes + kMaxDumpBytes + input_size + 2;
}

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<PostorderDecoder>(options);
}

}  // namespace huff::postorder
