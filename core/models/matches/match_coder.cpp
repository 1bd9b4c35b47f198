// A forecast comes from a sample, and can be wrong many times over: a plane that is nearly one
// value still takes a bit a byte. So it only lets a block go on, and a chunk changes hands only on
// true sizes:
// - While a block is open, each chunk is searched. It joins the block if its estimate is below the
//   yardstick's forecast, or else if its true size is below the yardstick's.
// - Otherwise the yardstick codes the chunk first. A skim tells whether matches might beat that
//   size, and only then is it searched.
#include "models/matches/match_coder.hpp"

#include <algorithm>
#include <bit>

#include "entropy/sample.hpp"

namespace huff::native {
namespace {

// From this level on, some searches are made only to be safe.
constexpr int kTrialLevel = 3;
// A smaller saving is not worth a search, whatever share of the size it is.
constexpr std::size_t kMinSavingBytes = 16;
// A skim of a shorter chunk would look at too few positions.
constexpr std::size_t kMinSkimBytes = 16 * 1024;
// What a match costs in an array. A priced parse searches wherever there is any.
constexpr std::size_t kMatchBytes = 2;
// A segment up to this size is as quickly written as predicted, so the block's true size decides.
constexpr std::size_t kMaxTrialBytes = 4096;
// One early choice can lead a priced parse astray by tens of percent, in arrays and in text that
// shrinks to less than one part in kRegularRatio. There, and where it saves less than one part in
// kClearShare of the yardstick's size, the quick parse is tried too.
constexpr std::size_t kRegularRatio = 8;
constexpr std::size_t kClearShare = 4;

// Matches must seem to save one part in this many of the yardstick's size. A search takes many
// times as long as coding dense floats does, so there a quick parse asks for more than two hits of
// a skim give. In a sparse array the skim counts runs that cost the yardstick next to nothing.
constexpr std::size_t kUsualShare = 32;
constexpr std::size_t kShareOfSparse = 10;
constexpr std::size_t kShareOfDense = 4;

std::size_t quick_share_to_save(std::size_t size_bytes, const Yardstick::Measure& rival) {
  const bool is_dense =
      rival.size_bytes > size_bytes * 5 / 8 && rival.size_bytes < size_bytes * 7 / 8;
  return is_dense ? kShareOfDense : rival.is_sparse ? kShareOfSparse : kUsualShare;
}

// A skim misses short runs and frames, which leave the yardstick a small size too. So such a first
// chunk is searched anyway. And one loss says little where the skim finds nearly all repeated, so
// there chunks 1, 4, 16 and so on get another try.
bool deserves_trial(std::size_t from, std::size_t to, const Yardstick::Measure& rival,
                    std::size_t skimmed_saving_bytes) {
  constexpr std::size_t kSmallRatio = 6;
  const std::size_t chunk = from / kChunkBytes;
  if (chunk == 0) {
    return !rival.is_sparse && rival.size_bytes < (to - from) / kSmallRatio;
  }
  return std::has_single_bit(chunk) && std::countr_zero(chunk) % 2 == 0 &&
         skimmed_saving_bytes > rival.size_bytes * 3 / 4;
}

bool has_long_repeats(const SegmentJob& job) {
  LongRepeats repeats(job.workspace, job.content);
  return repeats.tail_of(0, job.content.size() / 3).end != 0 &&
         repeats.tail_of(0, job.content.size() / 2).end != 0;
}

}  // namespace

// On text, the quick parse is near enough at level 3. On arrays and text of few letters it can take
// half as much again. A priced parse costs little where those are short or nearly empty, and where
// a text has repeats of many KiB, which the parse skips.
bool MatchCoder::takes_priced(const SegmentJob& job) {
  constexpr std::size_t kMaxPredictedBytes = 20 * 1024;
  constexpr std::size_t kFewValues = 40;
  const std::size_t size_bytes = job.content.size();
  if (job.level != kTrialLevel || size_bytes <= kMaxTrialBytes) {
    return job.level >= kPricedSearchLevel;
  }
  const Sample sample = Sample::of(job.content);
  if (size_bytes > 8 * kMaxPredictedBytes) {
    return sample.counts.of[0] == 0 && has_long_repeats(job);
  }
  return (sample.values() <= kFewValues || sample.counts.of[0] > sample.total / 8) &&
         predicted_bytes(sample, size_bytes) <= std::min(kMaxPredictedBytes, size_bytes * 2 / 3);
}

MatchCoder::MatchCoder(const Contest& contest, Search::Parse parse)
    : job_(contest),
      is_quick_(parse == Search::Parse::quick),
      long_repeats_(contest.workspace, contest.content),
      finder_(contest.workspace, contest.content,
              native_search(is_quick_ ? std::min(contest.level, kPricedSearchLevel - 1)
                                      : std::max(contest.level, kPricedSearchLevel),
                            contest.content)),
      block_(contest.workspace, contest.content) {}

Bid MatchCoder::bid(std::size_t end) {
  BlockWriter& blocks = job_.blocks;
  std::size_t rival_bytes = 0;
  // The lists of a field block are arrays too.
  bool has_array = job_.nesting == Nesting::in_fields && job_.level < kFullSearchLevel;
  std::size_t from = blocks.done_bytes();
  for (; from < end; from = next_.to) {
    if (next_.from != from) {
      next_ = search(from, std::min(from + kChunkBytes, end));
    }
    if (next_.matches == nullptr || !block_.has_room(*next_.matches, next_.to)) {
      break;
    }
    if (!add_if_smaller(next_, rival_bytes)) {
      next_.matches = nullptr;
      break;
    }
    has_array |= next_.forecast.is_unlike_text;
  }
  if (block_.content_bytes() == 0) {
    return {next_.to};
  }
  const Block block = block_.write(blocks.payload());
  block_.clear();
  if (block.payload_bytes < block.content_bytes) {
    blocks.add(block);
  } else {
    job_.yardstick->forget();
  }
  if (is_quick_) {
    return {from, blocks.header_bytes() + rival_bytes};
  }
  const bool is_regular = has_array || block.payload_bytes < block.content_bytes / kRegularRatio;
  return {from, is_regular ? 0 : rival_bytes - rival_bytes / kClearShare};
}

MatchCoder::Chunk MatchCoder::search(std::size_t from, std::size_t to) {
  const auto [forecast_bytes, is_array] = job_.yardstick->forecast(from, to);
  if (forecast_bytes <= kMatchBytes &&
      job_.yardstick->measure(from, to).size_bytes <= kMatchBytes) {
    return {from, to};
  }
  // A skim enters too little of a list of IDs for later chunks to find them again. So text is
  // skimmed only after a whole chunk of its kind has lost.
  const bool skims_text =
      from == next_.to && next_.from + kChunkBytes == from && job_.level < kFullSearchLevel;
  // Where another row bids first, a block may end although its last chunk has won.
  const bool has_won =
      block_.content_bytes() != 0 || (from == next_.to && next_.matches != nullptr);
  const bool goes_on = has_won || (!is_array && !skims_text);
  // In text, a quick search is nearly as fast as the look for long repeats, and finds most of them.
  // In dense data a skim sees them, so the look can wait for that. Neither sees past a MiB.
  const bool needs_look = goes_on ? is_array : forecast_bytes <= (to - from) / 2;
  const bool looks_far = needs_look || (job_.level >= kTrialLevel && from != 0);
  kernels::Match tail = looks_far ? long_repeats_.tail_of(from, to) : kernels::Match{};
  const bool needs_no_skim = goes_on || to - from < kMinSkimBytes || tail.end != 0;
  if (!needs_no_skim) {
    const bool shows_gain = skim_shows_gain(from, to);
    if (!looks_far && skimmed_saving_bytes_ != 0) {
      tail = long_repeats_.tail_of(from, to);
    }
    if (!shows_gain && tail.end == 0) {
      return {from, to};
    }
  }
  return {from,
          to,
          &finder_.find(from, to, tail, is_array),
          {forecast_bytes, is_array},
          needs_no_skim && (is_quick_ || !is_array)};
}

// Skims the chunk, which also enters some of it into the finder's table.
bool MatchCoder::skim_shows_gain(std::size_t from, std::size_t to) {
  const std::uint64_t size_bytes = to - from;
  const Yardstick::Measure rival = job_.yardstick->measure(from, to);
  const std::size_t price_bytes = is_quick_ ? kMatchBytes * size_bytes / rival.size_bytes : 0;
  skimmed_saving_bytes_ =
      finder_.skim(from, to, price_bytes) * std::uint64_t{rival.size_bytes} / size_bytes;
  if (job_.level >= kTrialLevel && deserves_trial(from, to, rival, skimmed_saving_bytes_)) {
    return true;
  }
  // Decimals and runs repeat, but their own models do better. So search only if the skim's saving
  // exceeds 1.5 times the running mean of savings that proved wrong.
  wrong_saving_bytes_ -= wrong_saving_bytes_ / 16;
  records_bar_bytes_ -= records_bar_bytes_ / 16;
  const std::size_t share = is_quick_ ? quick_share_to_save(size_bytes, rival) : kUsualShare;
  return skimmed_saving_bytes_ >
         std::max({kMinSavingBytes + rival.size_bytes / share, wrong_saving_bytes_ * 3 / 2,
                   is_quick_ && rival.has_records ? records_bar_bytes_ : 0});
}

// Adds the chunk to the block, and the yardstick's size to `rival_bytes`, unless the chunk loses.
bool MatchCoder::add_if_smaller(const Chunk& chunk, std::size_t& rival_bytes) {
  block_.add(*chunk.matches, chunk.from, chunk.to);
  if (chunk.matches->count != 0 &&
      (job_.content.size() <= kMaxTrialBytes ||
       (chunk.trusts_forecast && block_.last_seems_below(chunk.forecast.size_bytes)))) {
    rival_bytes += chunk.forecast.size_bytes;
    return true;
  }
  const Yardstick::Measure rival = job_.yardstick->measure(chunk.from, chunk.to);
  if (chunk.matches->count != 0 && block_.measure_last() < rival.size_bytes) {
    rival_bytes += rival.size_bytes;
    return true;
  }
  block_.remove_last();
  wrong_saving_bytes_ = (wrong_saving_bytes_ + skimmed_saving_bytes_) / 2;
  if (rival.has_records) {
    records_bar_bytes_ = std::max(records_bar_bytes_, 2 * skimmed_saving_bytes_);
  }
  return false;
}

}  // namespace huff::native
