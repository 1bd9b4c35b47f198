// Estimates come from samples, and can be wrong many times over: a plane that is nearly one value
// still takes a bit a byte. So an estimate only lets the model that won the last chunk go on, and
// a chunk changes hands only on true sizes:
// - While a block is open, each chunk is searched. It joins the block if its estimate is below the
//   rival's, or else if its true size is.
// - Otherwise the rival codes the chunk first. A skim tells whether matches might beat that size,
//   and only then is it searched.
#include "models/matches/match_coder.hpp"

#include <algorithm>
#include <utility>

namespace huff::native {
namespace {

// Less is not worth a search, whatever share it is.
constexpr std::size_t kMinSavingBytes = 16;
// A skim of less would look at too little.
constexpr std::size_t kMinSkimBytes = 16 * 1024;
// What a match costs in an array. The thorough levels search wherever there is any.
constexpr std::size_t kMatchBytes = 2;
// A segment up to this size is as quickly written as predicted, so close() decides.
constexpr std::size_t kMaxTrialBytes = 4096;

}  // namespace

MatchCoder::MatchCoder(const SegmentJob& job, Bytes part, LongRepeats& long_repeats,
                       NumberCoder& rival)
    : job_(job),
      is_quick_(level_of_other_search(job.level) == 0),
      long_repeats_(long_repeats),
      rival_(rival),
      finder_(job.workspace, job.content, native_search(job.level, part)),
      open_block_(job.workspace, job.content) {}

std::optional<Estimate> MatchCoder::estimate(std::size_t from, std::size_t to,
                                             const Estimate& best) {
  if (best.size_bytes <= kMatchBytes && rival_.measure(from, to) <= kMatchBytes) {
    return std::nullopt;
  }
  const bool goes_on =
      open_block_.content_bytes() != 0 || (from % kMaxSegmentBytes == 0 && !best.is_unlike_text);
  // In text, a quick search is nearly as fast as the look for long repeats, and finds most of them.
  // In dense data a skim sees them, so the look can wait for that. Neither sees past a MiB.
  const bool needs_look = goes_on ? best.is_unlike_text : best.size_bytes <= (to - from) / 2;
  const bool looks_far = needs_look || (job_.level > 2 && from != 0);
  kernels::Match tail = looks_far ? long_repeats_.tail_of(from, to) : kernels::Match{};
  const bool needs_no_skim = goes_on || to - from < kMinSkimBytes || tail.end != 0;
  if (!needs_no_skim) {
    const bool shows_gain = skim_shows_gain(from, to);
    if (!looks_far && skimmed_saving_bytes_ != 0) {
      tail = long_repeats_.tail_of(from, to);
    }
    if (!shows_gain && tail.end == 0) {
      return std::nullopt;
    }
  }

  const kernels::Matches& matches = finder_.find(from, to, tail, best.is_unlike_text);
  if (!open_block_.has_room(matches, to)) {
    close();
  }
  open_block_.add(matches, from, to);
  const bool is_trial = job_.content.size() <= kMaxTrialBytes;
  const bool trusts_estimates = needs_no_skim && (is_quick_ || !best.is_unlike_text);
  std::size_t rival_bytes = best.size_bytes;
  bool wins = matches.count != 0;
  if (wins && !is_trial && !(trusts_estimates && open_block_.last_seems_below(rival_bytes))) {
    rival_bytes = rival_.measure(from, to);
    wins = open_block_.measure_last() < rival_bytes;
  }
  if (!wins) {
    open_block_.remove_last();
    wrong_saving_bytes_ = (wrong_saving_bytes_ + skimmed_saving_bytes_) / 2;
    if (rival_.measured_shape() != nullptr) {
      records_bar_bytes_ = std::max(records_bar_bytes_, 2 * skimmed_saving_bytes_);
    }
    return std::nullopt;
  }
  rival_.discard();
  rival_bytes_ += rival_bytes;
  // Only the whole block has a size. All that is known of this chunk is that it beats the rival.
  return Estimate{.size_bytes = rival_bytes - 1};
}

// Skims the chunk, which also enters some of it into the finder's table.
bool MatchCoder::skim_shows_gain(std::size_t from, std::size_t to) {
  const std::uint64_t size_bytes = to - from;
  const std::size_t rival_bytes = rival_.measure(from, to);
  const std::size_t price_bytes = is_quick_ ? kMatchBytes * size_bytes / rival_bytes : 0;
  skimmed_saving_bytes_ =
      finder_.skim(from, to, price_bytes) * std::uint64_t{rival_bytes} / size_bytes;
  // Decimals and runs repeat, but their own models do better. So search only if the skim's saving
  // exceeds 1.5 times the running mean of savings that proved wrong.
  wrong_saving_bytes_ -= wrong_saving_bytes_ / 16;
  records_bar_bytes_ -= records_bar_bytes_ / 16;
  const std::size_t least_bytes =
      kMinSavingBytes + rival_bytes / share_to_save(size_bytes, rival_bytes);
  const bool has_bar = is_quick_ && rival_.measured_shape() != nullptr;
  return skimmed_saving_bytes_ >
         std::max({least_bytes, wrong_saving_bytes_ * 3 / 2, has_bar ? records_bar_bytes_ : 0});
}

// The share of the rival's size that matches must seem to save. A search takes many times as long
// as coding dense floats does, so there the quick levels ask for more than two hits of a skim give.
// In a sparse array the skim counts runs that cost the rival next to nothing.
std::size_t MatchCoder::share_to_save(std::size_t size_bytes, std::size_t rival_bytes) const {
  constexpr std::size_t kUsualShare = 32;
  constexpr std::size_t kShareOfSparse = 10;
  constexpr std::size_t kShareOfDense = 4;
  if (!is_quick_) {
    return kUsualShare;
  }
  if (rival_bytes > size_bytes * 5 / 8 && rival_bytes < size_bytes * 7 / 8) {
    return kShareOfDense;
  }
  const Shape* const shape = rival_.measured_shape();
  return shape != nullptr && shape->is_sparse ? kShareOfSparse : kUsualShare;
}

void MatchCoder::close() {
  if (open_block_.content_bytes() == 0) {
    return;
  }
  BlockWriter& blocks = job_.blocks;
  const Block block = open_block_.write(blocks.payload());
  if (block.payload_bytes < std::min(std::exchange(rival_bytes_, 0), block.content_bytes)) {
    blocks.add(block);
  } else if (!rival_writes_less(block.payload_bytes)) {
    blocks.add(open_block_.write(blocks.payload()));
  }
  open_block_.clear();
}

// Lets the rival write the content of the open block, and takes that back unless it is smaller.
bool MatchCoder::rival_writes_less(std::size_t payload_bytes) {
  BlockWriter& blocks = job_.blocks;
  const BlockWriter before = blocks;
  const std::size_t end = blocks.done_bytes() + open_block_.content_bytes();
  for (std::size_t from = blocks.done_bytes(); from < end; from += kChunkBytes) {
    rival_.write(from, std::min(from + kChunkBytes, end));
  }
  if (payload_bytes >= open_block_.content_bytes() ||
      payload_bytes + blocks.header_bytes() >= blocks.size_bytes() - before.size_bytes()) {
    return true;
  }
  blocks = before;
  return false;
}

}  // namespace huff::native
