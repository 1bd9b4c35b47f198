#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "kernels/match_kernels.hpp"
#include "search/priced_parse.hpp"

namespace huff::native {

// How a level searches.
struct Search {
  enum class Parse {
    quick,     // A rough choice among the hits, or a walk where matches are long.
    priced,    // The cheapest path through the hits, of which a position has its longest.
    thorough,  // The same, with a hit from every table: a shorter one is often nearer.
  };
  static constexpr std::size_t kMaxTables = PricedParse::kMaxListings;
  using HashBytes = std::array<unsigned, kMaxTables>;

  Parse parse;
  // A table for each that is not 0. They ascend. A walk uses the first, which is at most 8.
  HashBytes hash_bytes;
  // At most 18. Small inputs get fewer.
  unsigned index_bits;
  // The first `full_tables` hold every position, and the others only anchors. 0 for a quick parse,
  // and at most 1 for a priced one.
  std::size_t full_tables = 0;
  std::size_t max_offset = kMaxLargeSegmentBytes;
  // Whether the format names a recent offset more cheaply than a new one.
  bool has_recent_offsets = true;
  // Parses the first chunk twice, the first time only to learn the prices.
  bool rehearses = false;
};

// The native format's parse is priced from the first of these levels on, from the second it looks
// up every position, and from the third it is thorough.
inline constexpr int kPricedSearchLevel = 4;
inline constexpr int kFullSearchLevel = 7;
inline constexpr int kThoroughSearchLevel = 8;

// The native format's search at `level`, from 1 up.
Search native_search(int level, Bytes input);

// Finds the repeats in up to kMaxLargeSegmentBytes, chunk by chunk from front to back. The result
// depends on the arguments alone.
class Finder {
 public:
  Finder(Workspace& workspace, Bytes input, const Search& search);

  // The matches that lie within `from` and `to`, which are at most kChunkBytes apart. They are
  // valid until the next call.
  // `tail` is empty, or a repeat that is known to end the chunk. A quick parse only walks an array,
  // whose repeats start with its elements and not at anchors.
  const kernels::Matches& find(std::size_t from, std::size_t to, kernels::Match tail = {},
                               bool is_array = false);

  // Passes a chunk without a search, for about a tenth of its time, and guesses how many bytes
  // matches would save there if each cost `price_bytes`.
  std::size_t skim(std::size_t from, std::size_t to, std::size_t price_bytes);

  // Passes a chunk that is only history.
  void remember(std::size_t from, std::size_t to);

 private:
  struct Lists {
    kernels::Candidates candidates;
    kernels::Candidates anchors;
    kernels::Matches matches;
  };

  kernels::Text text(std::size_t from, std::size_t to);
  [[nodiscard]] kernels::Match continued_match(std::size_t from, std::size_t to) const;
  void list_all(std::size_t from, std::size_t count);
  std::size_t look_up_anchors(const kernels::Text& text, std::size_t from);
  std::size_t look_up_all(const kernels::Text& text, std::size_t from);

  void find_quickly(const kernels::Text& text, bool is_array);
  void find_by_price(const kernels::Text& text);
  std::size_t offer_longest(const kernels::Text& text, std::size_t from);
  std::size_t offer_all(const kernels::Text& text, std::size_t from);
  void offer_hits(const kernels::Text& text, std::size_t reach);

  const kernels::MatchKernels& cpu_ = *kernels::active().matches;
  const Bytes input_;
  const Search search_;
  std::array<kernels::HashTable, Search::kMaxTables> tables_;  // From short strings to long ones.
  const std::size_t table_count_;
  const unsigned index_bits_;
  const Scratch<std::uint32_t> entries_;
  const Scratch<Lists> lists_;
  kernels::Candidates& candidates_ = lists_->candidates;
  kernels::Candidates& anchors_ = lists_->anchors;
  kernels::Matches& matches_ = lists_->matches;
  bool has_started_ = false;
  // How many batches the last walk gave to anchors, and how many of those are left.
  std::size_t granted_batches_ = 0;
  std::size_t anchor_batches_ = 0;
  std::optional<PricedParse> priced_;
};

}  // namespace huff::native
