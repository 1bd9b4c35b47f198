#include "formats/classic/counts.hpp"

#include <algorithm>
#include <numeric>
#include <string>

#include "formats/classic/encoder.hpp"
#include "formats/errors.hpp"
#include "formats/field_buffer.hpp"
#include "huffman/table_decoder.hpp"

namespace huff::counts {
namespace {

using Count = std::uint32_t;

// An entry of the table is a symbol and its count. The first symbol, repeated, ends the table.
constexpr std::size_t kEntryBytes = 1 + sizeof(Count);
constexpr std::size_t kMaxTableBytes = 256 * kEntryBytes + 1;

classic::Plan make_plan(const SymbolCounts& counts, const EncodeOptions& /*options*/) {
  classic::Plan plan = {classic_tree(counts)};
  for (std::size_t byte = 0; byte < kEndMarker; ++byte) {
    if (counts[byte] != 0) {
      plan.add_little_endian(byte, 1);
      plan.add_little_endian(counts[byte], sizeof(Count));
    }
  }
  if (!plan.header.empty()) {
    plan.header.push_back(plan.header.front());
  }
  return plan;
}

class CountsDecoder final : public Decoder {
 public:
  explicit CountsDecoder(const DecodeOptions& options) : options_(options) {}

  std::size_t write(std::span<const std::byte> in, Sink& out) override {
    if (in.empty()) {
      return 0;
    }
    const std::size_t used_bytes = exact_bytes_ ? read_codes(in, out) : read_table(in);
    offset_bytes_ += used_bytes;
    return used_bytes;
  }

  bool finish(Sink& out) override {
    if (offset_bytes_ == 0) {
      return true;
    }
    if (!exact_bytes_) {
      throw truncated_input(format(), offset_bytes_, "inside the table of counts");
    }
    if (offset_bytes_ < *exact_bytes_) {
      throw truncated_input(format(), offset_bytes_,
                            "but its counts make it " + std::to_string(*exact_bytes_) + " bytes");
    }
    if (!codes_) {
      repeat_lone_symbol(out);
    }
    return missing_bytes_ == 0;
  }

  [[nodiscard]] Format format() const override { return Format::counts; }

 private:
  std::size_t read_table(std::span<const std::byte> in) {
    const std::size_t offered_bytes = in.size();
    while (entry_.fill(in, 1)) {
      const std::uint64_t entry_offset = offset_bytes_ + offered_bytes - in.size() - entry_.size();
      const auto symbol = entry_.number_at<std::uint8_t>(0);
      if (symbol == first_symbol_) {
        end_table();
        break;
      }
      if (listed_[symbol] != 0) {
        throw corrupt_input(format(), entry_offset,
                            "byte " + hex_byte(symbol) + " is listed twice");
      }
      if (!entry_.fill(in)) {
        break;
      }
      listed_[symbol] = entry_.number_at<Count>(1);
      if (listed_[symbol] == 0) {
        throw corrupt_input(format(), entry_offset,
                            "byte " + hex_byte(symbol) + " has the count 0");
      }
      first_symbol_ = first_symbol_.value_or(symbol);
      entry_.clear();
    }
    return offered_bytes - in.size();
  }

  void end_table() {
    missing_bytes_ = std::accumulate(listed_.begin(), listed_.end(), std::uint64_t{0});
    check_declared_size(format(), missing_bytes_, options_);
    exact_bytes_ = classic::encoded_size(kScheme, listed_);
    if (const CodeTree tree = classic_tree(listed_); !CodeTree::is_leaf(tree.root())) {
      codes_.emplace(tree, kScheme.order);
    }
  }

  std::size_t read_codes(std::span<const std::byte> in, Sink& out) {
    const std::uint64_t rest_bytes = *exact_bytes_ - offset_bytes_;
    if (rest_bytes == 0) {
      throw corrupt_input(format(), offset_bytes_, "bytes follow the last code");
    }
    const TableDecoder::ChunkBuffer buffer(Workspace::of_thread());
    const TableDecoder::Result chunk =
        codes_->decode(buffer, in.first(std::min<std::uint64_t>(in.size(), rest_bytes)));
    const auto symbols =
        chunk.symbols.first(std::min<std::uint64_t>(chunk.symbols.size(), missing_bytes_));
    missing_bytes_ -= symbols.size();
    add_counts(symbols, decoded_);
    if (chunk.used_bytes == rest_bytes) {
      check_decoded_counts();
    }
    out.append(symbols);
    return chunk.used_bytes;
  }

  void check_decoded_counts() const {
    const auto [listed, decoded] = std::mismatch(listed_.begin(), listed_.end(), decoded_.begin());
    if (listed != listed_.end()) {
      throw corrupt_input(format(), *exact_bytes_,
                          "the codes give byte " + hex_byte(listed - listed_.begin()) + " " +
                              std::to_string(*decoded) + " times, but its count is " +
                              std::to_string(*listed));
    }
  }

  // This waits for the end of the input, so that trailing bytes are refused before any work.
  void repeat_lone_symbol(Sink& out) {
    const std::size_t size_bytes = std::min(missing_bytes_, std::uint64_t{Sink::kMaxReserveBytes});
    std::fill_n(out.reserve(size_bytes), size_bytes, std::byte{*first_symbol_});
    out.commit(size_bytes);
    missing_bytes_ -= size_bytes;
  }

  DecodeOptions options_;
  FieldBuffer<kEntryBytes> entry_;
  std::optional<std::uint8_t> first_symbol_;
  SymbolCounts listed_{};
  SymbolCounts decoded_{};
  std::optional<std::uint64_t> exact_bytes_;  // The input's size, known once the table has ended.
  std::optional<TableDecoder> codes_;         // Stays unset for a lone symbol.
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t missing_bytes_ = 0;
};

}  // namespace

constinit const classic::Scheme kScheme = {Format::counts, BitOrder::msb_first, &make_plan,
                                           std::numeric_limits<Count>::max()};

std::size_t max_encoded_size(std::size_t input_size) {
  // A Huffman code is no worse than 8 bits for each symbol.
  return kMaxTableBytes + input_size;
}

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options) {
  return std::make_unique<CountsDecoder>(options);
}

}  // namespace huff::counts
