#pragma once

#include <optional>
#include <span>

#include "engine/placed.hpp"
#include "formats/gzip/block_code.hpp"
#include "formats/gzip/chain_finder.hpp"
#include "formats/gzip/tokens.hpp"
#include "search/finder.hpp"

namespace huff::gzip {

// A span's tokens, and the block that they would be by themselves.
struct ParsedSpan {
  ParsedSpan(Token* first, Token* end)
      : tokens(first, end), counts(count_symbols(tokens)), code(counts) {}

  std::span<const Token> tokens;
  Counts counts;
  BlockCode code;
};

// The searches of a level from 1 up, over one buffer.
class SpanParser {
 public:
  SpanParser(Workspace& workspace, Bytes buffer, std::size_t history_bytes, int level);

  // Puts the tokens of the next span at `tokens`. Gives nothing if it has no match.
  std::optional<ParsedSpan> parse(std::size_t from, std::size_t to, Token* tokens);

 private:
  [[nodiscard]] ParsedSpan tokens_of(const kernels::Matches& matches, std::size_t from,
                                     std::size_t to, Token* tokens) const;
  bool chains_win_sample(const kernels::Matches& rival, std::size_t from, std::size_t to,
                         Token* spare);

  Workspace& workspace_;
  const Bytes buffer_;
  const bool is_thorough_;
  const Placed<native::Finder> finder_;
  std::optional<ChainFinder> chains_;
  // The size of the span in which the chains last lost, in bits for 1 KiB, or 0 if they won.
  std::size_t lost_at_rate_ = 0;
  bool chains_won_ = false;
};

}  // namespace huff::gzip
