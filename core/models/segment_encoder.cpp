#include "models/segment_encoder.hpp"

#include <algorithm>
#include <utility>

#include "entropy/sample.hpp"
#include "models/bytes/chunk_encoder.hpp"
#include "models/matches/match_encoder.hpp"
#include "models/numbers/number_coder.hpp"
#include "search/finder.hpp"

namespace huff::native {
namespace {

static_assert(kSegmentSlackBytes >= std::max(kChunkSlackBytes, kMatchSlackBytes) +
                                        kMaxSegmentBytes / kMaxBlockBytes * kBlockHeaderBytes);
static_assert(kMaxBlockBytes <= kernels::kMaxRangeBytes);

// The share of a chunk that matches must seem to save. A search takes many times as long as coding
// dense floats does, so level 1 asks more there.
constexpr std::size_t kShareToSave = 32;
constexpr std::size_t kQuickShareToSave = 6;

// What a chunk would take without matches.
struct Rival {
  std::size_t size_bytes;
  // Arrays and noise seldom have repeats, and are coded too quickly to pay for a search in vain.
  bool is_unlike_text;
};

// Gives each chunk of a segment to the model that promises the fewest bytes. Neighbours with
// matches share a block, which stays open until it is full or another model wins.
class SegmentEncoder {
 public:
  SegmentEncoder(Workspace& workspace, Bytes content, int level, Element element, Byte* out)
      : content_(content),
        numbers_(workspace, content, element),
        row_(workspace, content, out),
        finder_(workspace, content, native_search(level, content)),
        open_block_(workspace, content),
        array_share_to_save_(level == 1 ? kQuickShareToSave : kShareToSave) {}

  CodedSegment run() {
    for (std::size_t from = 0; from < content_.size(); from += kMaxBlockBytes) {
      const std::size_t to = std::min(from + kMaxBlockBytes, content_.size());
      const Rival rival = estimate(from, to);
      if (!may_have_repeats(from, to, rival) || !add_matches(from, to, rival)) {
        close_block();
        numbers_.write(to - from, row_);
      }
    }
    close_block();
    return row_.finish();
  }

 private:
  Rival estimate(std::size_t from, std::size_t to) {
    // Where matches keep winning, as in programs, records get a turn only now and then.
    constexpr std::size_t kChunksPerTurn = 4;
    const bool tries_records = open_block_.content_bytes() <= kMaxBlockBytes ||
                               from / kMaxBlockBytes % kChunksPerTurn == 0;
    if (const auto size_bytes = numbers_.estimate(from, to - from, tries_records)) {
      return {*size_bytes, true};
    }
    const Bytes chunk = content_.subspan(from, to - from);
    const std::size_t size_bytes = predicted_bytes(chunk);
    return {size_bytes, size_bytes > chunk.size() - chunk.size() / 16};
  }

  bool may_have_repeats(std::size_t from, std::size_t to, const Rival& rival) {
    // A skim of less would look at too little.
    constexpr std::size_t kMinSkimBytes = 16 * 1024;
    // What a match costs in an array.
    constexpr std::size_t kMatchBytes = 3;
    const std::size_t size_bytes = to - from;
    if (rival.size_bytes <= kMatchBytes) {
      return false;
    }
    if (open_block_.content_bytes() != 0 || size_bytes < kMinSkimBytes ||
        (from == 0 && !rival.is_unlike_text)) {
      return true;
    }
    const std::size_t price_bytes =
        rival.is_unlike_text ? kMatchBytes * size_bytes / (rival.size_bytes + 1) : 0;
    promised_bytes_ = finder_.skim(from, to, price_bytes);
    if (!rival.is_unlike_text) {
      return promised_bytes_ > size_bytes / kShareToSave;
    }
    // Decimals and runs repeat, but their own models do better. So a promise must outdo those
    // that matches broke lately.
    const bool is_dense = rival.size_bytes > size_bytes * 5 / 8;
    broken_promise_bytes_ -= broken_promise_bytes_ / 16;
    return promised_bytes_ > std::max(size_bytes / (is_dense ? array_share_to_save_ : kShareToSave),
                                      broken_promise_bytes_ * 3 / 2);
  }

  // Returns false if the rival is better.
  bool add_matches(std::size_t from, std::size_t to, const Rival& rival) {
    const kernels::Matches& matches = finder_.find(from, to);
    if (!open_block_.has_room(matches, to)) {
      close_block();
    }
    open_block_.add(matches, from, to);
    // A small segment is as quickly written as predicted, and close_block() has the last word.
    constexpr std::size_t kMaxTrialBytes = 4096;
    const bool is_trial = content_.size() <= kMaxTrialBytes && matches.count != 0;
    if (!is_trial && !open_block_.last_is_below(rival.size_bytes)) {
      open_block_.remove_last();
      broken_promise_bytes_ = (broken_promise_bytes_ + promised_bytes_) / 2;
      return false;
    }
    rival_bytes_ += rival.size_bytes;
    return true;
  }

  void close_block() {
    std::size_t left_bytes = open_block_.content_bytes();
    if (left_bytes == 0) {
      return;
    }
    if (const auto block = open_block_.write(std::exchange(rival_bytes_, 0), row_.payload())) {
      row_.add(*block);
      return;
    }
    // The matches did not keep their promise.
    for (std::size_t size_bytes = 0; left_bytes != 0; left_bytes -= size_bytes) {
      size_bytes = std::min(left_bytes, kMaxBlockBytes);
      numbers_.write(size_bytes, row_);
    }
  }

  const Bytes content_;
  NumberCoder numbers_;
  BlockWriter row_;
  Finder finder_;
  MatchEncoder open_block_;
  const std::size_t array_share_to_save_;
  std::size_t promised_bytes_ = 0;  // By the last skim.
  std::size_t broken_promise_bytes_ = 0;
  std::size_t rival_bytes_ = 0;  // For all of the open block.
};

}  // namespace

CodedSegment encode_segment(Workspace& workspace, Bytes content, int level, Element element,
                            Byte* out) {
  return SegmentEncoder(workspace, content, level, element, out).run();
}

}  // namespace huff::native
