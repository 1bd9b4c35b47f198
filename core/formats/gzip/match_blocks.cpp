#include "formats/gzip/match_blocks.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <optional>

#include "entropy/sample.hpp"
#include "formats/gzip/literal_block.hpp"
#include "formats/gzip/span_parser.hpp"

// The input is parsed in spans, which are the blocks of level 0. A span whose matches do not pay
// becomes just that block. Any other joins the block before it, or starts one if that is smaller.
namespace huff::gzip {
namespace {

// A block of this many tokens takes no more spans: its header is by now under 0.3% of it.
constexpr std::size_t kFullBlockTokens = 32 * 1024;

// Matches that save this share of what a sample predicts for literals need no exact comparison.
constexpr std::size_t kClearSavingShare = 8;

bool clearly_beats_literals(std::size_t size_bits, std::span<const std::byte> content) {
  // No code for literals takes less than a bit for each.
  if (size_bits <= content.size()) {
    return true;
  }
  const auto sample = native::Sample::of(as_symbols(content));
  const std::size_t cost = std::min(sample.cost() / sample.total, native::kCostPerByte);
  const std::size_t literal_bits = 8 * content.size() * cost / native::kCostPerByte;
  return size_bits <= literal_bits - literal_bits / kClearSavingShare;
}

class BlockWriter {
 public:
  BlockWriter(Workspace& workspace, BitWriter& writer, Sink& out)
      : writer_(writer),
        out_(out),
        memory_(workspace, kFullBlockTokens + kMaxStoredBytes + kSlackTokens) {}

  // Where the next span's tokens go.
  Token* next_tokens() {
    if (open_tokens_ >= kFullBlockTokens) {
      close_block(false);
    }
    return tokens_ + open_tokens_;
  }

  void add_span(std::span<const std::byte> content, const std::optional<ParsedSpan>& parsed,
                bool is_last) {
    if (!parsed) {
      write_literals(LiteralBlock(content), is_last);
      return;
    }
    const auto& [tokens, counts, code] = *parsed;
    if (!clearly_beats_literals(code.size_bits(), content)) {
      if (const LiteralBlock literals(content); literals.size_bits() <= code.size_bits()) {
        write_literals(literals, is_last);
        return;
      }
    }
    if (!join_open_block(tokens.size(), counts, code.size_bits())) {
      close_block(false);
      std::memmove(tokens_, tokens.data(), tokens.size_bytes());
      open_tokens_ = tokens.size();
      open_counts_ = counts;
      open_code_ = code;
    }
  }

  // Writes the open block, if there is one.
  void close_block(bool is_last) {
    if (open_code_) {
      writer_.open(out_, open_code_->size_bits());
      open_code_->write_header(is_last, writer_);
      put_tokens({tokens_, open_tokens_}, open_code_->lengths(), writer_);
      writer_.close(out_);
      open_code_.reset();
      open_tokens_ = 0;
    }
  }

 private:
  void write_literals(const LiteralBlock& block, bool is_last) {
    close_block(false);
    block.write(is_last, writer_, out_);
  }

  // Takes the tokens that follow the open block's, unless they are smaller in a block of their own.
  bool join_open_block(std::size_t tokens, Counts counts, std::size_t alone_bits) {
    if (!open_code_) {
      return false;
    }
    std::ranges::transform(counts, open_counts_, counts.begin(), std::plus());
    const BlockCode joined(counts);
    if (joined.size_bits() > open_code_->size_bits() + alone_bits) {
      return false;
    }
    open_tokens_ += tokens;
    open_counts_ = counts;
    open_code_ = joined;
    return true;
  }

  BitWriter& writer_;
  Sink& out_;
  const Scratch<Token> memory_;
  // The open block is not written yet, as the next span may join it.
  Token* const tokens_ = memory_.data();
  std::size_t open_tokens_ = 0;
  Counts open_counts_{};
  std::optional<BlockCode> open_code_;
};

}  // namespace

void write_match_blocks(Workspace& workspace, std::span<const std::byte> buffer,
                        std::size_t history_bytes, int level, bool is_last, BitWriter& writer,
                        Sink& out) {
  SpanParser parser(workspace, as_symbols(buffer), history_bytes, level);
  BlockWriter blocks(workspace, writer, out);
  for (std::size_t from = history_bytes, to = 0; from < buffer.size(); from = to) {
    to = std::min(from + kMaxStoredBytes, buffer.size());
    blocks.add_span(buffer.subspan(from, to - from), parser.parse(from, to, blocks.next_tokens()),
                    is_last && to == buffer.size());
  }
  blocks.close_block(is_last);
}

}  // namespace huff::gzip
