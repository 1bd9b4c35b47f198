#include "formats/native/matches/finder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "support/per_thread.hpp"

namespace huff::native {
namespace {

using kernels::kBatchBytes;
using kernels::Text;
using Parse = Search::Parse;

constexpr Search kLevels[] = {
    {Parse::quick, {7}, 15},
    {Parse::quick, {6, 14}, 15},
    {Parse::quick, {5, 12}, 16},
    {Parse::priced, {5, 16}, 16},
    {Parse::priced, {5, 8, 24}, 16},
    {Parse::exhaustive, {5, 16}, 17},
    {Parse::exhaustive, {4, 8, 24}, 17},
    {Parse::exhaustive, {4, 8, 24}, 17},
    {Parse::exhaustive, {4, 6, 12, 24}, 17},
};

// Below this many matches in a batch, walking from one to the next is faster than hashing all
// anchors. It is also smaller, because it tries the recent offsets.
constexpr std::size_t kFewMatchesPerBatch = 100;

struct Lists {
  kernels::Candidates candidates;
  kernels::Matches matches;
};

// Level 1 should not pay for the memory of level 9.
std::uint32_t* cleared_entries(std::size_t count) {
  using Few = std::array<std::uint32_t, std::size_t{1} << 15>;
  using Many = std::array<std::uint32_t, Search::kMaxTables << 17>;
  std::uint32_t* const entries =
      count <= std::tuple_size_v<Few> ? per_thread<Few>().data() : per_thread<Many>().data();
  std::fill_n(entries, count, 0);
  return entries;
}

}  // namespace

Search native_search(int level, std::size_t size_bytes) {
  Search search = kLevels[level - 1];
  // In a smaller input offsets are cheaper, so shorter matches pay.
  const unsigned most_bytes = size_bytes <= 16 * 1024 ? 5 : size_bytes <= 256 * 1024 ? 6 : 7;
  search.hash_bytes[0] = std::min(search.hash_bytes[0], most_bytes);
  return search;
}

Finder::Finder(Bytes input, const Search& search)
    : input_(input),
      search_(search),
      candidates_(per_thread<Lists>().candidates),
      matches_(per_thread<Lists>().matches) {
  table_count_ = Search::kMaxTables - std::ranges::count(search.hash_bytes, 0U);
  const unsigned index_bits =
      std::min<unsigned>(search.index_bits, std::bit_width(input.size() | 255));
  std::uint32_t* const entries = cleared_entries(table_count_ << index_bits);
  for (std::size_t i = 0; i < table_count_; ++i) {
    tables_[i] = {entries + (i << index_bits), index_bits, search.hash_bytes[i]};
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

std::size_t Finder::skim(std::size_t from, std::size_t to, std::size_t price_bytes) {
  // Only a walk looks up every position, and so meets what a skim has entered.
  matches_per_batch_ = 0;
  return cpu_.skim(text(from, to), tables_[0], price_bytes);
}

void Finder::remember(std::size_t from, std::size_t to) {
  const Text range = text(from, to);
  for (std::size_t position = std::max<std::size_t>(from, 1), next = 0;
       (next = look_up_batch(range, position)) != position;) {
    position = next;
  }
}

Text Finder::text(std::size_t from, std::size_t to) const {
  return {input_.data(), from, to, search_.max_offset};
}

// Fills `candidates_` for the positions from `from` on, and returns where they end. That is `from`
// if too little of the text is left.
std::size_t Finder::look_up_batch(const Text& text, std::size_t from) {
  static_assert(kernels::kLookAheadBytes >= kernels::kMaxHashBytes);
  const std::size_t last =
      std::max(text.end, from + kernels::kLookAheadBytes) - kernels::kLookAheadBytes;
  std::size_t count = std::min(last - from, kBatchBytes);
  if (search_.parse == Parse::exhaustive) {
    std::iota(candidates_.positions, candidates_.positions + count,
              static_cast<std::uint32_t>(from));
    candidates_.count = count;
  } else {
    count -= count % kernels::kStride;
    cpu_.list_anchors(text.bytes, from, count, candidates_);
  }
  cpu_.look_up(text, tables_.data(), table_count_, candidates_);
  return from + count;
}

void Finder::find_quickly(const Text& text) {
  for (std::size_t position = text.floor; position < text.end;) {
    const std::size_t count_before = matches_.count;
    std::size_t next = position;
    if (matches_per_batch_ >= kFewMatchesPerBatch) {
      next = look_up_batch(text, position);
    }
    if (next != position) {
      cpu_.keep_hits(text, kernels::kLookBackBytes, candidates_);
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
      matches_per_batch_ = (3 * matches_per_batch_ + found * kBatchBytes / (next - position)) / 4;
    }
    position = next;
  }
}

void Finder::find_by_price(const Text& text) {
  if (!priced_) {
    priced_.emplace(text, search_.has_recent_offsets);
  }
  priced_->begin(text);
  for (std::size_t position = std::max<std::size_t>(text.floor, 1), next = 0;
       (next = look_up_batch(text, position)) != position;) {
    cpu_.keep_hits(text, 0, candidates_);
    position = priced_->add(candidates_, next);
  }
  priced_->finish(matches_);
}

}  // namespace huff::native
