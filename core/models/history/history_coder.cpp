// A segment with a dictionary is first written as patches. If they are tiny, or the content is a
// message that resembles a trained dictionary, they stay. Otherwise up to three more encodings are
// tried, and the smallest stays:
// - Differences, if a sample shows that its numbers are close to the dictionary's.
// - A patch of the long matches alone, if much new content lies between them. That content so goes
//   to the other models, which can do better than a patch's matches.
// - The encoding without a dictionary. A dictionary that does not help so costs only time.
#include "models/history/history_coder.hpp"

#include <algorithm>

#include "models/history/differences.hpp"
#include "models/history/patch_block.hpp"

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

CodedSegment write_patches(const SegmentJob& job, const History& history,
                           std::uint64_t offset_bytes, Coverage& coverage) {
  HistoryFinder finder(job.workspace, history, job.content, job.level, offset_bytes);
  while (!job.blocks.rest().empty()) {
    const std::span<const PatchMatch> matches = finder.find(job.blocks.done_bytes());
    coverage.add(matches);
    // The finder has left the literals no repeats that a higher level would find.
    write_patch(job, history, matches,
                matches.size() > kMaxPatchMatches ? matches.back().end() : job.content.size(), 1);
  }
  return job.blocks.finish();
}

// A likely lower bound of the size without a dictionary: the covered bytes at a quarter of the
// ratio that level 1 reaches on a sample. The other bytes count as nothing, because they may repeat
// each other, which a sample does not show.
std::size_t least_plain_bytes(Workspace& workspace, Bytes content, Element element,
                              std::size_t covered_bytes) {
  constexpr std::size_t kParts = 4;
  constexpr std::size_t kPartBytes = kSmallBytes / kParts;
  const Buffer sample(workspace, kSmallBytes);
  const Buffer blocks(workspace, kSmallBytes + kSegmentSlackBytes);
  for (std::size_t i = 0; i < kParts; ++i) {
    const std::size_t from = (content.size() - kPartBytes) / (2 * kParts) * (2 * i + 1);
    std::memcpy(sample.data() + i * kPartBytes, &content[from], kPartBytes);
  }
  const std::uint64_t size_bytes =
      encode_segment(workspace, {sample.data(), kSmallBytes}, 1, element, blocks.data()).size_bytes;
  return size_bytes * covered_bytes / kSmallBytes / 4;
}

}  // namespace

CodedSegment encode_with_history(Workspace& workspace, Bytes content, int level, Element element,
                                 const History& history, std::uint64_t offset_bytes, Byte* out) {
  Coverage coverage(workspace, content, history);
  BlockWriter patches(content, out);
  CodedSegment best =
      write_patches({workspace, content, level, element, patches}, history, offset_bytes, coverage);
  // A trial doubles a message's time, so at the quick levels less coverage is enough to skip it.
  const std::size_t share_to_cover = content.size() <= kSmallBytes / 2 && level <= 3 ? 16 : 4;
  const bool resembles = coverage.covered_bytes() > content.size() / share_to_cover;
  const bool is_small = content.size() <= kSmallBytes;
  const bool is_tiny = best.size_bytes < std::max(kTinyBytes, content.size() / kTinyRatio);
  if (resembles && (is_tiny || (is_small && history.is_trained()))) {
    return best;
  }

  const Buffer trial(workspace, content.size() + kSegmentSlackBytes);
  const auto offer = [&](const CodedSegment& coded) {
    if (coded.size_bytes < best.size_bytes) {
      std::memcpy(out, trial.data(), coded.size_bytes);
      best = coded;
    }
  };
  if (offset_bytes < history.bytes().size()) {
    const DifferencePlan plan = plan_differences(content, history.bytes(), offset_bytes);
    BlockWriter blocks(content, trial.data());
    if (plan.predicted_bytes < best.size_bytes + best.size_bytes / 4 &&
        write_differences({workspace, content, level, element, blocks}, history.bytes(), plan)) {
      offer(blocks.finish());
    }
  }
  if (coverage.has_new_content()) {
    BlockWriter blocks(content, trial.data());
    write_patch({workspace, content, level, element, blocks}, history, coverage.long_matches(),
                content.size(), level);
    offer(blocks.finish());
  }
  if (!resembles || (!is_small && best.size_bytes > least_plain_bytes(workspace, content, element,
                                                                      coverage.covered_bytes()))) {
    offer(encode_segment(workspace, content, level, element, trial.data()));
  }
  return best;
}

}  // namespace huff::native
