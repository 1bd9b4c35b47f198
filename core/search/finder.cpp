// The finder works in batches of kBatchBytes. For each it lists positions, looks their strings up
// in its hash tables, and keeps the hits. The positions are *anchors*, which the content picks, or
// at the highest levels all of them.
//
// A priced parse hands the hits to PricedParse. A table gives the nearest source of its length, so
// a thorough parse, which takes those of every table, can weigh length against distance. A quick
// parse walks from match to match instead, and only where that has to search much, chooses among
// the hits of a whole batch at once.
#include "search/finder.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "entropy/sample.hpp"
#include "kernels/per_cpu.hpp"

namespace huff::native {
namespace {

using kernels::kBatchBytes;
using kernels::Text;
using Parse = Search::Parse;

// With fewer in a batch, matches are long.
constexpr std::size_t kFewMatchesPerBatch = 100;
// Anchors take at most so many batches before a walk looks at the data again.
constexpr std::size_t kMaxAnchorBatches = 64;
// They get one at first, and so many times more after each further slow walk.
constexpr std::size_t kGrantGrowth = 16;

// Whether the walk over `size_bytes` that found the matches from `first` on had to search much.
// Anchors are then faster and about as small. Otherwise the walk is smaller, by up to half: it
// keeps to the recent offsets, and starts each match where the last one ends.
// Where matches are long but far apart, anchors are the slower. But they fill a table a third as
// fast, and so remember more, which is worth it if the search `minds_size`.
bool was_slow_walk(const kernels::Matches& matches, std::size_t first, std::size_t size_bytes,
                   bool minds_size) {
  // Bytes in a batch.
  constexpr std::size_t kSearchedBesideMany = 300;
  constexpr std::size_t kSearchedBesideFew = 1200;
  const bool are_few = matches.count < first + kFewMatchesPerBatch * size_bytes / kBatchBytes;
  if (are_few && !minds_size) {
    return false;
  }
  std::size_t searched_bytes = 0;
  for (std::size_t i = std::max<std::size_t>(first, 2); i < matches.count; ++i) {
    const std::uint32_t* const offset = &matches.offsets[i];
    const bool is_new = std::min(*offset ^ offset[-1], *offset ^ offset[-2]) != 0;
    searched_bytes += is_new ? matches.starts[i] - matches.ends[i - 1] : 0;
  }
  return searched_bytes >=
         (are_few ? kSearchedBesideFew : kSearchedBesideMany) * size_bytes / kBatchBytes;
}

void insert(kernels::Matches& matches, std::size_t index, std::size_t start, std::size_t end,
            std::size_t offset) {
  for (const auto& [list, number] :
       {std::pair{+matches.starts, start}, {+matches.ends, end}, {+matches.offsets, offset}}) {
    std::copy_backward(list + index, list + matches.count, list + matches.count + 1);
    list[index] = number;
  }
  ++matches.count;
}

// How many positions from `from` on make a batch, whose every hash and look-ahead fits the text.
std::size_t whole_strides(const Text& text, std::size_t from) {
  static_assert(kernels::kLookAheadBytes >= kernels::kMaxHashBytes);
  const std::size_t left =
      std::max(text.end - from, kernels::kLookAheadBytes) - kernels::kLookAheadBytes;
  return std::min(left, kBatchBytes) / kernels::kStride * kernels::kStride;
}

// Whether three quarters of the batch seem to lie in runs of one byte.
bool is_mostly_runs(const Text& text, std::size_t from) {
  constexpr std::size_t kProbes = 32;
  const std::size_t step_bytes = whole_strides(text, from) / kProbes;
  std::size_t in_runs = 0;
  for (std::size_t i = 0; i < kProbes; ++i) {
    const Byte* const at = text.bytes + from + i * step_bytes;
    in_runs += read_little_endian(at, 2) == read_little_endian(at + 1, 2) ? 1 : 0;
  }
  return in_runs >= kProbes * 3 / 4;
}

Search search_of(int level) {
  if (level < kPricedSearchLevel) {
    return {Parse::quick, {7}, 15};
  }
  if (level < kThoroughSearchLevel) {
    return {Parse::priced, {5, 8, 24}, 16, level < kFullSearchLevel ? 0U : 1U};
  }
  if (level == kThoroughSearchLevel) {
    return {Parse::thorough, {4, 6, 10, 24}, 18, 2};
  }
  return {.parse = Parse::thorough,
          .hash_bytes = {4, 5, 6, 8, 12, 16, 24},
          .index_bits = 18,
          .full_tables = 3,
          .rehearses = true};
}

}  // namespace

// Shorter matches pay where offsets are cheap, in a small input, and where literals are dear, as in
// machine code.
Search native_search(int level, Bytes input) {
  constexpr std::size_t kSmallBytes = 16 * 1024;
  constexpr std::size_t kMediumBytes = 256 * 1024;
  // More than text has, even with some letters beyond ASCII, and more than digits with their marks.
  constexpr std::size_t kTextValues = 112;
  constexpr std::size_t kDigitValues = 40;
  Search search = search_of(level);
  search.max_offset = std::max(input.size(), kMaxSegmentBytes);
  if (search.parse == Parse::thorough) {
    return search;
  }
  unsigned& first_bytes = search.hash_bytes[0];
  if (input.size() <= kSmallBytes) {
    first_bytes = std::min(first_bytes, 5U);
    return search;
  }
  const Sample sample = Sample::of(input);
  const std::size_t values = sample.values();
  if (values > kTextValues) {
    first_bytes = std::max(first_bytes - 2, 4U);
  } else if (input.size() <= (values > kDigitValues ? kMediumBytes : kChunkBytes)) {
    first_bytes = std::min(first_bytes, 6U);
  }
  if (search.parse == Parse::priced) {
    return search;
  }
  // Digits have few strings that are worth a far offset, and a smaller table is faster.
  const bool is_digits = values <= kDigitValues;
  if (level <= (is_digits ? 2 : 1)) {
    search.index_bits -= is_digits ? 1 : 0;
    return search;
  }
  // A second table tells apart the many places that start alike, so in text the first can be short.
  search.hash_bytes[1] = is_digits ? 12 : 8;
  if (!is_digits && sample.counts.of[0] == 0) {
    first_bytes = 5;
  }
  search.index_bits += input.size() > kMediumBytes ? 1 : 0;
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
  for (std::size_t i = 0; i < table_count_; ++i) {
    tables_[i] = {&entries_[i << index_bits_], index_bits_, search.hash_bytes[i]};
  }
  matches_.count = 0;
  if (search.parse != Parse::quick) {
    priced_.emplace(workspace, search.has_recent_offsets,
                    search.parse == Parse::thorough ? table_count_ : 1);
  }
  // An input of one batch has little to repeat, and a tiny one is mostly too near its end for
  // anchors. Any other starts with a walk.
  constexpr std::size_t kTinyBytes = 512;
  anchor_batches_ = input.size() > kTinyBytes && input.size() <= kBatchBytes ? 1 : 0;
}

const kernels::Matches& Finder::find(std::size_t from, std::size_t to, kernels::Match tail,
                                     bool is_array) {
  if (search_.rehearses && !has_started_) {
    find_by_price(text(from, to));
    has_started_ = false;
    matches_.count = 0;
  }
  const kernels::Match head = continued_match(from, to);
  const std::size_t tail_start = std::max(tail.start, head.end);
  const bool has_tail = tail_start + kernels::kMinMatchBytes <= tail.end;
  matches_.count = 0;
  if (const Text rest = text(head.end, has_tail ? tail_start : to); search_.parse == Parse::quick) {
    find_quickly(rest, is_array);
  } else if (rest.floor != rest.end) {
    find_by_price(rest);
  }
  if (head.end != from) {
    insert(matches_, 0, from, head.end, head.offset);
  }
  if (has_tail) {
    insert(matches_, matches_.count, tail_start, to, tail.offset);
  }
  return matches_;
}

// What is left of a match that the end of the chunk before has cut, or an empty match at `from`.
kernels::Match Finder::continued_match(std::size_t from, std::size_t to) const {
  kernels::Match match{static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(from), 0};
  if (matches_.count != 0 && matches_.ends[matches_.count - 1] == from) {
    match.offset = matches_.offsets[matches_.count - 1];
    const std::size_t length =
        cpu_.equal_bytes(&input_[from], &input_[from - match.offset], to - from);
    match.end += length >= kernels::kMinMatchBytes ? length : 0;
  }
  return match;
}

std::size_t Finder::skim(std::size_t from, std::size_t to, std::size_t price_bytes) {
  // Only a walk looks up every position, and so meets what a skim has entered.
  anchor_batches_ = 0;
  return cpu_.skim(text(from, to), tables_[0], price_bytes);
}

void Finder::remember(std::size_t from, std::size_t to) {
  const Text chunk = text(from, to);
  for (std::size_t position = std::max<std::size_t>(from, 1), next = 0;
       position < to && (next = look_up_anchors(chunk, position)) != position;) {
    position = next;
  }
}

// Every search starts here. A finder that is never asked so need not clear its tables.
Text Finder::text(std::size_t from, std::size_t to) {
  if (!std::exchange(has_started_, true)) {
    std::fill_n(entries_.data(), table_count_ << index_bits_, 0);
  }
  return {input_.data(), from, to, search_.max_offset};
}

void Finder::list_all(std::size_t from, std::size_t count) {
  std::uint32_t* const positions = candidates_.positions;
  kernels::on_active_cpu(
      [=] { std::iota(positions, positions + count, static_cast<std::uint32_t>(from)); });
  candidates_.count = count;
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
  list_all(from, count);
  cpu_.look_up(text, tables_[0], candidates_);
  if (stride_bytes == 0) {
    return from + count;
  }
  cpu_.list_anchors(text.bytes, from, count, anchors_);
  for (std::size_t i = 0; i < anchors_.count; ++i) {
    anchors_.offsets[i] = candidates_.offsets[anchors_.positions[i] - from];
  }
  for (std::size_t i = 1; i < table_count_; ++i) {
    cpu_.refine(text, tables_[i], anchors_);
  }
  for (std::size_t i = 0; i < anchors_.count; ++i) {
    candidates_.offsets[anchors_.positions[i] - from] = anchors_.offsets[i];
  }
  return from + count;
}

void Finder::find_quickly(const Text& text, bool is_array) {
  // The literals of an array are dearer.
  const std::size_t new_offset_bytes = is_array ? 2 : 4;
  for (std::size_t position = std::max<std::size_t>(text.floor, 1); position < text.end;) {
    const std::size_t count_before = matches_.count;
    std::size_t next =
        anchor_batches_ != 0 && !is_array ? look_up_anchors(text, position) : position;
    const bool walks = next == position;
    if (walks) {
      next = std::min(position + kBatchBytes, text.end);
      cpu_.walk_matches(text, position, next, tables_[0], new_offset_bytes, matches_);
    } else {
      cpu_.keep_hits(text, candidates_);
      cpu_.choose_matches(text, candidates_, matches_);
      --anchor_batches_;
    }
    if (matches_.count != 0) {
      next = std::max<std::size_t>(next, matches_.ends[matches_.count - 1]);
    }
    if (walks && !is_array && next - position >= kBatchBytes / 2) {
      anchor_batches_ = granted_batches_ =
          was_slow_walk(matches_, count_before, next - position, table_count_ > 1)
              ? std::clamp<std::size_t>(kGrantGrowth * granted_batches_, 1, kMaxAnchorBatches)
              : 0;
    }
    position = next;
  }
}

void Finder::find_by_price(const Text& text) {
  priced_->begin(text);
  for (std::size_t position = std::max<std::size_t>(text.floor, 1);
       position + kernels::kWordBytes < text.end;) {
    const std::size_t next = search_.parse == Parse::thorough && whole_strides(text, position) != 0
                                 ? offer_all(text, position)
                                 : offer_longest(text, position);
    priced_->pass(next);
    // What one match covers for whole batches is not even entered.
    position = priced_->reach() > next + kBatchBytes ? priced_->reach() - kernels::kStride : next;
  }
  priced_->finish(matches_);
}

// Both hand the parse the matches of a batch, and return where that ends.
std::size_t Finder::offer_longest(const Text& text, std::size_t from) {
  // Where matches are long, each holds anchors enough. But anchors miss the offset 1 of a run.
  const bool wants_all =
      search_.full_tables != 0 &&
      (priced_->matches_per_batch() >= kFewMatchesPerBatch || is_mostly_runs(text, from));
  const std::size_t next = wants_all || whole_strides(text, from) == 0
                               ? look_up_all(text, from)
                               : look_up_anchors(text, from);
  offer_hits(text, priced_->reach());
  return next;
}

std::size_t Finder::offer_all(const Text& text, std::size_t from) {
  const std::size_t count = whole_strides(text, from);
  for (std::size_t i = 0; i < table_count_; ++i) {
    if (i < search_.full_tables) {
      list_all(from, count);
    } else {
      cpu_.list_anchors(text.bytes, from, count, candidates_);
    }
    std::fill_n(candidates_.offsets, candidates_.count, 0);
    cpu_.refine(text, tables_[i], candidates_);
    offer_hits(text, from);
  }
  return from + count;
}

void Finder::offer_hits(const Text& text, std::size_t reach) {
  cpu_.keep_hits(text, candidates_);
  cpu_.list_matches(text, candidates_, reach, matches_);
  priced_->add(matches_);
}

}  // namespace huff::native
