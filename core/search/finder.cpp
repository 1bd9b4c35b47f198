// The finder works in batches of kBatchBytes. For each it lists positions, looks their strings up
// in its hash tables, and keeps the hits. The positions are *anchors*, which the content picks, or
// at the highest levels all of them.
//
// A quick parse then chooses among the hits at once. Where the last batches had few matches, and so
// long ones, it walks from match to match instead. A priced parse hands all hits to PricedParse.
#include "search/finder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "entropy/sample.hpp"

namespace huff::native {
namespace {

using kernels::kBatchBytes;
using kernels::Text;
using Parse = Search::Parse;

constexpr Search kLevels[] = {
    {Parse::quick, {7}, 15},
    {Parse::quick, {7}, 16},
    {Parse::quick, {6, 14}, 16},
    {Parse::priced, {5, 16}, 16},
    {Parse::priced, {5, 8, 24}, 16},
    {Parse::priced, {5, 8, 24}, 16},
    {Parse::priced, {5, 8, 24}, 16, 1},
    {Parse::priced, {5, 8, 24}, 16, 1},
    {Parse::priced, {5, 8, 24}, 16, 1},
};

// Below this many matches in a batch, walking from one to the next is faster than hashing all
// anchors. It is also smaller, because it tries the recent offsets.
constexpr std::size_t kFewMatchesPerBatch = 100;

// More than text has, even with some letters beyond ASCII.
bool has_many_values(Bytes input) {
  constexpr std::size_t kTextValues = 112;
  return Sample::of(input).values() > kTextValues;
}

// How many positions from `from` on make a batch, whose every hash and look-ahead fits the text.
std::size_t whole_strides(const Text& text, std::size_t from) {
  static_assert(kernels::kLookAheadBytes >= kernels::kMaxHashBytes);
  const std::size_t left =
      std::max(text.end - from, kernels::kLookAheadBytes) - kernels::kLookAheadBytes;
  return std::min(left, kBatchBytes) / kernels::kStride * kernels::kStride;
}

}  // namespace

// Shorter matches pay where offsets are cheap, in a small input, and where literals are dear, as in
// machine code.
Search native_search(int level, Bytes input) {
  constexpr std::size_t kSmallBytes = 16 * 1024;
  constexpr std::size_t kMediumBytes = 256 * 1024;
  Search search = kLevels[level - 1];
  search.max_offset = std::max(input.size(), kMaxSegmentBytes);
  unsigned& shortest_bytes = search.hash_bytes[0];
  if (input.size() <= kSmallBytes) {
    shortest_bytes = std::min(shortest_bytes, 5U);
  } else if (has_many_values(input)) {
    shortest_bytes = std::max(shortest_bytes - 2, 4U);
  } else if (input.size() <= kMediumBytes) {
    shortest_bytes = std::min(shortest_bytes, 6U);
  }
  return search;
}

Finder::Finder(Workspace& workspace, Bytes input, const Search& search)
    : input_(input),
      search_(search),
      table_count_(Search::kMaxTables -
                   std::count(search.hash_bytes.begin(), search.hash_bytes.end(), 0U)),
      index_bits_(std::min<unsigned>(search.index_bits, std::bit_width(input.size() | 255))),
      entries_(workspace, table_count_ << index_bits_),
      lists_(workspace) {
  std::fill_n(entries_.data(), table_count_ << index_bits_, 0);
  for (std::size_t i = 0; i < table_count_; ++i) {
    tables_[i] = {&entries_[i << index_bits_], index_bits_, search.hash_bytes[i]};
  }
  if (search.parse == Parse::priced) {
    priced_.emplace(workspace, search.has_recent_offsets);
  }
}

const kernels::Matches& Finder::find(std::size_t from, std::size_t to) {
  matches_.count = 0;
  if (search_.parse == Parse::quick) {
    find_quickly(text(from, to));
  } else {
    find_by_price(text(from, to));
  }
  return matches_;
}

const kernels::Matches& Finder::take_whole(std::size_t from, std::size_t to, std::size_t offset) {
  matches_.starts[0] = from;
  matches_.ends[0] = to;
  matches_.offsets[0] = offset;
  matches_.count = 1;
  return matches_;
}

std::size_t Finder::skim(std::size_t from, std::size_t to, std::size_t price_bytes) {
  // Only a walk looks up every position, and so meets what a skim has entered.
  matches_per_batch_ = 0;
  return cpu_.skim(text(from, to), tables_[0], price_bytes);
}

void Finder::remember(std::size_t from, std::size_t to) {
  const Text chunk = text(from, to);
  for (std::size_t position = std::max<std::size_t>(from, 1), next = 0;
       position < to && (next = look_up_anchors(chunk, position)) != position;) {
    position = next;
  }
}

Text Finder::text(std::size_t from, std::size_t to) const {
  return {input_.data(), from, to, search_.max_offset};
}

// Both fill `candidates_` for the positions from `from` on, and return where they end. That is
// `from` if too little of the text is left.
std::size_t Finder::look_up_anchors(const Text& text, std::size_t from) {
  const std::size_t count = whole_strides(text, from);
  cpu_.list_anchors(text.bytes, from, count, candidates_);
  cpu_.look_up(text, tables_[0], candidates_);
  for (std::size_t i = 1; i < table_count_; ++i) {
    cpu_.refine(text, tables_[i], candidates_);
  }
  return from + count;
}

std::size_t Finder::look_up_all(const Text& text, std::size_t from) {
  const std::size_t stride_bytes = whole_strides(text, from);
  // At the very end only the first table's strings still fit.
  const std::size_t count =
      stride_bytes != 0 ? stride_bytes
                        : std::max(text.end - from, kernels::kWordBytes) - kernels::kWordBytes;
  std::iota(candidates_.positions, candidates_.positions + count, static_cast<std::uint32_t>(from));
  candidates_.count = count;
  cpu_.look_up(text, tables_[0], candidates_);
  if (stride_bytes == 0) {
    return from + count;
  }
  for (std::size_t i = 1; i < search_.full_tables; ++i) {
    cpu_.refine(text, tables_[i], candidates_);
  }
  cpu_.list_anchors(text.bytes, from, count, anchors_);
  for (std::size_t i = 0; i < anchors_.count; ++i) {
    anchors_.offsets[i] = candidates_.offsets[anchors_.positions[i] - from];
  }
  for (std::size_t i = search_.full_tables; i < table_count_; ++i) {
    cpu_.refine(text, tables_[i], anchors_);
  }
  for (std::size_t i = 0; i < anchors_.count; ++i) {
    candidates_.offsets[anchors_.positions[i] - from] = anchors_.offsets[i];
  }
  return from + count;
}

void Finder::find_quickly(const Text& text) {
  // An input of one batch has little to repeat, and a tiny one is mostly too near its end for
  // anchors. Any other starts with a walk, which tells how long its matches are.
  constexpr std::size_t kTinyBytes = 512;
  const bool is_one_batch = input_.size() > kTinyBytes && input_.size() <= kBatchBytes;
  const std::size_t first_guess = is_one_batch ? kFewMatchesPerBatch : 0;
  for (std::size_t position = std::max<std::size_t>(text.floor, 1); position < text.end;) {
    const std::size_t count_before = matches_.count;
    std::size_t next = position;
    if (matches_per_batch_.value_or(first_guess) >= kFewMatchesPerBatch) {
      next = look_up_anchors(text, position);
    }
    if (next != position) {
      cpu_.keep_hits(text, candidates_);
      cpu_.choose_matches(text, candidates_, matches_);
    } else {
      next = std::min(position + kBatchBytes, text.end);
      cpu_.walk_matches(text, position, next, tables_[0], matches_);
    }
    if (matches_.count != 0) {
      next = std::max<std::size_t>(next, matches_.ends[matches_.count - 1]);
    }
    if (next - position >= kBatchBytes / 2) {
      // A walk may replace earlier matches, and so leave fewer.
      const std::size_t found = std::max(matches_.count, count_before) - count_before;
      const std::size_t latest = found * kBatchBytes / (next - position);
      matches_per_batch_ = (3 * matches_per_batch_.value_or(latest / 2) + latest) / 4;
    }
    position = next;
  }
}

void Finder::find_by_price(const Text& text) {
  priced_->begin(text);
  for (std::size_t position = std::max<std::size_t>(text.floor, 1);
       position + kernels::kWordBytes < text.end;) {
    // Where matches are long, each holds anchors enough.
    const bool wants_all =
        search_.full_tables != 0 && priced_->matches_per_batch() >= kFewMatchesPerBatch;
    const std::size_t next = wants_all || whole_strides(text, position) == 0
                                 ? look_up_all(text, position)
                                 : look_up_anchors(text, position);
    cpu_.keep_hits(text, candidates_);
    cpu_.list_matches(text, candidates_, priced_->reach(), matches_);
    priced_->add(matches_, next);
    // What one match covers for whole batches is not even entered.
    position = priced_->reach() > next + kBatchBytes ? priced_->reach() - kernels::kStride : next;
  }
  priced_->finish(matches_);
}

}  // namespace huff::native
