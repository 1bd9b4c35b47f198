// From level 4 on, a priced parse takes every span. It loses to hash chains where matches are very
// short or have many sources, by up to several times. On text the chains lose and are the slower,
// so up to level 6 they get a span only if they won the last one, or win a sample of this one.
#include "formats/gzip/span_parser.hpp"

#include <algorithm>
#include <utility>

namespace huff::gzip {
namespace {

using native::Search;

constexpr int kFirstPricedLevel = 4;
constexpr int kFirstThoroughLevel = 7;

// A sample has at least this many bytes, and this many matches.
constexpr std::size_t kSampleBytes = 4096;
constexpr std::size_t kSampleMatches = 64;
// The chains double a span's time. For that they must save one in this many of the sample's bits,
// or else one bit in this many of its bytes. In an array with many zeros their lead varies too much
// along a span, so there any lead counts.
constexpr std::size_t kSavingShare = 16;

// The window holds few strings, so tables are small. Its offsets are cheap, so short matches pay.
Search search_at(int level) {
  Search search = level < kFirstPricedLevel ? Search{Search::Parse::quick, {5}, 14}
                  : level < kFirstThoroughLevel
                      ? Search{Search::Parse::priced, {4, 8}, 14, 1}
                      : Search{Search::Parse::thorough, {4, 5, 7, 10, 24}, 15, 4};
  search.max_offset = kWindowBytes;
  search.has_recent_offsets = false;
  return search;
}

}  // namespace

SpanParser::SpanParser(Workspace& workspace, Bytes buffer, std::size_t history_bytes, int level)
    : workspace_(workspace),
      buffer_(buffer),
      is_thorough_(level >= kFirstThoroughLevel),
      finder_(workspace, workspace, buffer, search_at(level)) {
  finder_->remember(0, history_bytes);
  if (level >= kFirstPricedLevel) {
    chains_.emplace(workspace, buffer);
  }
}

std::optional<ParsedSpan> SpanParser::parse(std::size_t from, std::size_t to, Token* tokens) {
  const kernels::Matches& matches = finder_->find(from, to);
  std::optional<ParsedSpan> best;
  if (matches.count != 0) {
    best = tokens_of(matches, from, to, tokens);
  }
  // After a loss the chains rest, until a span's size shows that the data has changed.
  const std::size_t rate =
      best ? std::uint64_t{1024} * best->code.size_bits() / (to - from) : 8 * 1024;
  if (!chains_ || 4 * std::max(rate, lost_at_rate_) <= 5 * std::min(rate, lost_at_rate_)) {
    return best;
  }
  const Scratch<Token> trial(workspace_, to - from + kSlackTokens);
  lost_at_rate_ = rate;
  if (!std::exchange(chains_won_, false) && !is_thorough_ &&
      !chains_win_sample(matches, from, to, trial.data())) {
    return best;
  }
  if (const kernels::Matches& chained = chains_->find(from, to); chained.count != 0) {
    const ParsedSpan other = tokens_of(chained, from, to, trial.data());
    if (!best || other.code.size_bits() < best->code.size_bits()) {
      best = other;
      best->tokens = {tokens, std::ranges::copy(other.tokens, tokens).out};
      chains_won_ = true;
      lost_at_rate_ = 0;
    }
  }
  return best;
}

ParsedSpan SpanParser::tokens_of(const kernels::Matches& matches, std::size_t from, std::size_t to,
                                 Token* tokens) const {
  return {tokens, make_tokens(buffer_.first(to), from, matches, tokens)};
}

// The sample is the end of the span, and cuts no match of the rival's.
bool SpanParser::chains_win_sample(const kernels::Matches& rival, std::size_t from, std::size_t to,
                                   Token* spare) {
  if (to - from <= 2 * kSampleBytes || rival.count <= kSampleMatches) {
    return true;
  }
  const std::uint32_t* const first =
      std::upper_bound(rival.ends, rival.ends + rival.count - kSampleMatches, to - kSampleBytes);
  const std::size_t start =
      std::min<std::size_t>(to - kSampleBytes, rival.starts[first - rival.ends]);
  const std::size_t rival_bits = tokens_of(rival, start, to, spare).code.size_bits();
  const std::size_t own_bits =
      tokens_of(chains_->find(start, to), start, to, spare).code.size_bits();
  const auto zeros = static_cast<std::size_t>(std::count(&buffer_[start], buffer_.data() + to, 0));
  const bool is_sparse = zeros > (to - start) / 4;
  return own_bits + (is_sparse ? 0 : std::min(rival_bits, to - start) / kSavingShare) < rival_bits;
}

}  // namespace huff::gzip
