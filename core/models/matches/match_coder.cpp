#include "models/matches/match_coder.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace huff::native {
namespace {

// The share of a chunk that matches must seem to save. A search takes many times as long as coding
// dense floats does, so level 1 asks more there.
constexpr std::size_t kShareToSave = 32;
constexpr std::size_t kQuickShareToSave = 6;
// The levels with large segments.
constexpr int kMinLongRepeatsLevel = 3;
// A skim of less would look at too little.
constexpr std::size_t kMinSkimBytes = 16 * 1024;
// What a match costs in an array.
constexpr std::size_t kMatchBytes = 3;
// A segment up to this size is as quickly written as predicted, so close() decides.
constexpr std::size_t kMaxTrialBytes = 4096;

}  // namespace

MatchCoder::MatchCoder(const SegmentJob& job, ModelEncoder& fallback)
    : job_(job),
      fallback_(fallback),
      finder_(job.workspace, job.content, native_search(job.level, job.content)),
      open_block_(job.workspace, job.content) {
  if (job.level >= kMinLongRepeatsLevel && job.content.size() > kChunkBytes) {
    long_repeats_.emplace(job.workspace, job.content);
  }
}

std::optional<Estimate> MatchCoder::estimate(std::size_t from, std::size_t to,
                                             const Estimate& best) {
  if (best.size_bytes <= kMatchBytes) {
    return std::nullopt;
  }
  const std::size_t offset = offset_of_whole(from, to);
  const bool needs_no_skim = offset != 0 || open_block_.content_bytes() != 0 ||
                             to - from < kMinSkimBytes || (from == 0 && !best.is_unlike_text);
  if (!needs_no_skim && !skim_shows_gain(from, to, best)) {
    return std::nullopt;
  }
  const kernels::Matches& matches =
      offset != 0 ? finder_.take_whole(from, to, offset) : finder_.find(from, to);
  if (!open_block_.has_room(matches, to)) {
    close();
  }
  open_block_.add(matches, from, to);
  const bool is_trial = job_.content.size() <= kMaxTrialBytes && matches.count != 0;
  if (!is_trial && !open_block_.last_is_below(best.size_bytes)) {
    open_block_.remove_last();
    wrong_saving_bytes_ = (wrong_saving_bytes_ + skimmed_saving_bytes_) / 2;
    return std::nullopt;
  }
  rival_bytes_ += best.size_bytes;
  // Only the whole block has a size. That this chunk takes less than `best` is all that is known.
  return Estimate{.size_bytes = best.size_bytes - 1, .end = to, .is_final = true};
}

// How far back the whole chunk has stood before, or 0.
std::size_t MatchCoder::offset_of_whole(std::size_t from, std::size_t to) {
  const std::size_t offset = long_repeats_ && from != 0 ? long_repeats_->offset_at(from, from) : 0;
  const Byte* const chunk = &job_.content[from];
  return offset != 0 && offset <= from && std::memcmp(chunk, chunk - offset, to - from) == 0
             ? offset
             : 0;
}

// Skims the chunk, which also enters some of it into the finder's table.
bool MatchCoder::skim_shows_gain(std::size_t from, std::size_t to, const Estimate& best) {
  const std::size_t size_bytes = to - from;
  const std::size_t price_bytes =
      best.is_unlike_text ? kMatchBytes * size_bytes / (best.size_bytes + 1) : 0;
  skimmed_saving_bytes_ = finder_.skim(from, to, price_bytes);
  if (!best.is_unlike_text) {
    return skimmed_saving_bytes_ > size_bytes / kShareToSave;
  }
  // Decimals and runs repeat, but their own models do better. So search only if the skim's saving
  // exceeds 1.5 times the running mean of savings that proved wrong.
  const bool is_dense = best.size_bytes > size_bytes * 5 / 8;
  const std::size_t share = is_dense && job_.level == 1 ? kQuickShareToSave : kShareToSave;
  wrong_saving_bytes_ -= wrong_saving_bytes_ / 16;
  return skimmed_saving_bytes_ > std::max(size_bytes / share, wrong_saving_bytes_ * 3 / 2);
}

void MatchCoder::close() {
  const std::size_t start = job_.blocks.done_bytes();
  const std::size_t end = start + open_block_.content_bytes();
  if (start == end) {
    return;
  }
  if (const auto block = open_block_.write(std::exchange(rival_bytes_, 0), job_.blocks.payload())) {
    job_.blocks.add(*block);
    return;
  }
  for (std::size_t from = start; from < end; from += kChunkBytes) {
    fallback_.write(from, std::min(from + kChunkBytes, end));
  }
}

}  // namespace huff::native
