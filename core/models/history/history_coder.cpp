// A segment with a dictionary is first written as patches. If they are tiny, or the content is a
// message that resembles a trained dictionary, they stay. Otherwise two more ways may be tried:
// - Differences, if a sample shows that its numbers are close to the dictionary's.
// - A patch of the long matches alone, if much new content lies between them. That content so goes
//   to the other models, which can do better than a patch's matches.
// The smallest is the bid. Unless its lead is clear, the other models code the segment too, so a
// dictionary that does not help costs only time.
#include "models/history/history_coder.hpp"

#include <algorithm>

#include "models/history/differences.hpp"
#include "models/history/patch_block.hpp"
#include "models/inner_blocks.hpp"

namespace huff::native {
namespace {

// The other models have little to learn from so small a segment.
constexpr std::size_t kSmallBytes = 8 * 1024;
// Shorter matches occur in any dictionary, so they show no resemblance.
constexpr std::size_t kMinCoveringBytes = 8;
// Lines that only share a template have no longer matches.
constexpr std::size_t kLongBytes = 1024;
// Patches this small, or so many times smaller than their content, are not worth a trial.
constexpr std::size_t kTinyBytes = 128;
constexpr std::size_t kTinyRatio = 4096;

// How much of a segment the dictionary covers, and where its long matches lie.
class Coverage {
 public:
  Coverage(Workspace& workspace, Bytes content, const History& history)
      : content_bytes_(content.size()),
        history_bytes_(history.bytes().size()),
        long_bytes_(std::max(kLongBytes, content.size() / kMaxPatchMatches + 1)),
        long_matches_(workspace, 1 + content.size() / long_bytes_) {
    long_matches_[0] = PatchMatch::first(0);
  }

  void add(std::span<const PatchMatch> matches) {
    for (const PatchMatch& match : matches) {
      const std::size_t size_bytes = match.size_bytes();
      const bool is_covering =
          (match.source() < history_bytes_) & (size_bytes >= kMinCoveringBytes);
      covered_bytes_ += pick<std::size_t>(is_covering, size_bytes, 0);
      if (content_bytes_ > kSmallBytes && size_bytes >= long_bytes_ && is_covering) {
        add_long(match);
      }
    }
  }

  [[nodiscard]] std::size_t covered_bytes() const { return covered_bytes_; }

  // The long matches in the dictionary, after the empty first one.
  [[nodiscard]] std::span<const PatchMatch> long_matches() const {
    return {long_matches_.data(), long_count_ + 1};
  }
  // Whether most of what they leave lies in gaps that are long enough for the other models.
  [[nodiscard]] bool has_new_content() const {
    std::size_t all_bytes = 0;
    std::size_t new_bytes = 0;
    for (std::size_t i = 0; i <= long_count_; ++i) {
      const std::size_t gap_bytes =
          (i < long_count_ ? long_matches_[i + 1].start : content_bytes_) - long_matches_[i].end();
      all_bytes += gap_bytes;
      new_bytes += gap_bytes >= 4 * kSmallBytes ? gap_bytes : 0;
    }
    return long_count_ != 0 && new_bytes > all_bytes / 4 * 3;
  }

 private:
  void add_long(const PatchMatch& match) {
    long_matches_[long_count_ + 1] =
        long_matches_[long_count_].next(match.source(), match.start, match.end(), history_bytes_,
                                        value_bits(history_bytes_, content_bytes_));
    ++long_count_;
  }

  const std::size_t content_bytes_;
  const std::size_t history_bytes_;
  const std::size_t long_bytes_;  // Matches this long are few enough for one block.
  const Scratch<PatchMatch> long_matches_;
  std::size_t long_count_ = 0;
  std::size_t covered_bytes_ = 0;  // By matches in the dictionary of kMinCoveringBytes or more.
};

// A likely lower bound of the size without a dictionary. Only the covered bytes count, because the
// others may repeat each other. A sample at level 1 shrinks by some factor. The whole shrinks up to
// 4 times further, and a text that fields suit up to 1.5 times that factor again.
std::size_t least_plain_bytes(const SegmentJob& job, std::size_t covered_bytes) {
  const Bytes content = job.content;
  constexpr std::size_t kParts = 4;
  constexpr std::size_t kPartBytes = kSmallBytes / kParts;
  const Buffer sample(job.workspace, kSmallBytes);
  for (std::size_t i = 0; i < kParts; ++i) {
    const std::size_t from = (content.size() - kPartBytes) / (2 * kParts) * (2 * i + 1);
    std::memcpy(sample.data() + i * kPartBytes, &content[from], kPartBytes);
  }
  const std::uint64_t size_bytes =
      coded_bytes({job.workspace, {sample.data(), kSmallBytes}, 1, job.element});
  const std::uint64_t like_sample_bytes = covered_bytes * size_bytes / kSmallBytes;
  return std::min(like_sample_bytes / 4, like_sample_bytes * size_bytes / kSmallBytes * 2 / 3);
}

}  // namespace

// A segment many times the size of its dictionary soon has all that in itself, and patches would
// only treble its time.
bool HistoryCoder::takes(const SegmentJob& job) {
  constexpr std::size_t kMaxRatio = 32;
  return job.history != nullptr && (job.content.size() <= kMaxSegmentBytes ||
                                    job.content.size() / kMaxRatio <= job.history->bytes().size());
}

Bid HistoryCoder::bid(std::size_t end) {
  Workspace& workspace = job_.workspace;
  const History& history = *job_.history;
  BlockWriter& blocks = job_.blocks;
  const BlockWriter start = blocks;
  Coverage coverage(workspace, job_.content, history);
  for (HistoryFinder finder(workspace, history, job_.content, job_.level, job_.offset_bytes);
       !blocks.rest().empty();) {
    const std::span<const PatchMatch> matches = finder.find(blocks.done_bytes());
    coverage.add(matches);
    // The finder has left the literals no repeats that a higher level would find.
    write_patch(job_, matches, matches.size() > kMaxPatchMatches ? matches.back().end() : end, 1);
  }
  // A trial doubles a message's time, so at the quick levels less coverage is enough to skip it.
  const std::size_t share_to_cover = end <= kSmallBytes / 2 && job_.level <= 3 ? 16 : 4;
  const bool resembles = coverage.covered_bytes() > end / share_to_cover;
  const bool is_small = end <= kSmallBytes;
  const bool is_tiny = blocks.size_bytes() < std::max(kTinyBytes, end / kTinyRatio);
  if (resembles && (is_tiny || (is_small && history.is_trained()))) {
    return {end, SIZE_MAX};
  }

  if (job_.offset_bytes < history.bytes().size()) {
    const DifferencePlan plan = plan_differences(job_.content, history.bytes(), job_.offset_bytes);
    if (plan.predicted_bytes < blocks.size_bytes() + blocks.size_bytes() / 4) {
      blocks.keep_smaller(workspace, start, [&] { write_differences(job_, plan); });
    }
  }
  if (coverage.has_new_content()) {
    blocks.keep_smaller(workspace, start,
                        [&] { write_patch(job_, coverage.long_matches(), end, job_.level); });
  }
  return {end, resembles && !is_small ? least_plain_bytes(job_, coverage.covered_bytes()) : 0};
}

}  // namespace huff::native
