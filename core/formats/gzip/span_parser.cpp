// No search is the best on all data. So each level from 4 on runs the searches of the levels below
// too, and keeps the smallest parse of each span. A higher level then does not come out larger.
#include "formats/gzip/span_parser.hpp"

#include <algorithm>

namespace huff::gzip {
namespace {

using native::Search;

constexpr int kFirstPricedLevel = 4;
constexpr int kFirstThoroughLevel = 7;

// The window holds few strings, so tables are small. Its offsets are cheap, so short matches pay.
constexpr Search kQuickSearch{Search::Parse::quick, {5}, 14};
constexpr Search kPricedSearch{Search::Parse::priced, {4, 8}, 14, 1};
constexpr Search kThoroughSearch{Search::Parse::priced, {4, 5, 7, 10}, 16, 4};

}  // namespace

SpanParser::SpanParser(Workspace& workspace, Bytes buffer, std::size_t history_bytes, int level)
    : workspace_(workspace), buffer_(buffer), level_(level) {
  const auto start = [&](std::size_t index, Search search) {
    search.max_offset = kWindowBytes;
    search.has_recent_offsets = false;
    finders_[index].emplace(workspace, workspace, buffer, search)->remember(0, history_bytes);
  };
  start(0, kQuickSearch);
  if (level >= kFirstPricedLevel) {
    start(1, kPricedSearch);
    if (level >= kFirstThoroughLevel) {
      start(2, kThoroughSearch);
    }
    chains_.emplace(workspace, buffer);
  }
}

std::optional<ParsedSpan> SpanParser::parse(std::size_t from, std::size_t to, Token* tokens) {
  const Scratch<Token> trial(workspace_,
                             level_ >= kFirstPricedLevel ? to - from + kSlackTokens : 0);
  std::optional<ParsedSpan> best;
  const auto wins = [&](const kernels::Matches& matches) {
    if (matches.count == 0) {
      return false;
    }
    if (!best) {
      best.emplace(tokens, make_tokens(buffer_.first(to), from, matches, tokens));
      return true;
    }
    const ParsedSpan other(trial.data(),
                           make_tokens(buffer_.first(to), from, matches, trial.data()));
    if (other.code.size_bits() >= best->code.size_bits()) {
      return false;
    }
    best = other;
    best->tokens = {tokens, std::ranges::copy(other.tokens, tokens).out};
    return true;
  };
  wins((*finders_[0])->find(from, to));
  if (level_ >= kFirstPricedLevel) {
    wins((*finders_[1])->find(from, to));
    // On text the chains lose, and take longer than all the others. So after a loss they rest,
    // until a span's size shows that the data has changed.
    const std::size_t rate =
        best ? std::uint64_t{1024} * best->code.size_bits() / (to - from) : 8 * 1024;
    if (4 * std::max(rate, lost_at_rate_) > 5 * std::min(rate, lost_at_rate_)) {
      lost_at_rate_ = wins(chains_->find(from, to)) ? 0 : rate;
    }
  }
  if (level_ >= kFirstThoroughLevel) {
    wins((*finders_[2])->find(from, to));
  }
  return best;
}

}  // namespace huff::gzip
