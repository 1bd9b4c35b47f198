// One rule decides who gets a stretch of content. The models bid in the order of their table. A
// model that passes leaves its stretch to the later ones. A bid is the coded blocks themselves, and
// stands if it is below the model's own low estimate of the later ones. Otherwise those code the
// stretch too, and the smaller result stays.
#include "models/segment_encoder.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

#include "models/matches/match_encoder.hpp"
#include "models/table.hpp"

namespace huff::native {
namespace {

static_assert(kSegmentSlackBytes >=
              std::max(kChunkSlackBytes, kMatchSlackBytes) +
                  kMaxLargeSegmentBytes / kChunkBytes * kLargeBlockHeaderBytes);

// An encoder in the workspace, as it is too large for the stack of a small thread.
class Bidder {
 public:
  Bidder(const EncoderRow& row, Contest& contest)
      : memory_(contest.workspace, row.size_bytes), model_(row.place(memory_.data(), contest)) {}
  Bidder(const Bidder&) = delete;
  Bidder& operator=(const Bidder&) = delete;
  ~Bidder() { std::destroy_at(model_); }

  ModelEncoder* operator->() const { return model_; }

 private:
  const Buffer memory_;
  ModelEncoder* const model_;
};

class Auction {
 public:
  explicit Auction(Contest& contest) : contest_(contest) { admit(); }

  // To the bidders from `first` on.
  void award(std::size_t first, std::size_t end) {
    BlockWriter& blocks = contest_.blocks;
    while (blocks.done_bytes() < end) {
      const BlockWriter start = blocks;
      const Bid bid = (*bidders_[first])->bid(end);
      const auto ask_later_models = [&] { award(first + 1, bid.end); };
      if (blocks.done_bytes() != bid.end) {
        admit();
        ask_later_models();
      } else if (blocks.size_bytes() - start.size_bytes() >= bid.rival_bytes) {
        // The workspace is a stack, so no bidder may start within what follows.
        while (!rows_.empty()) {
          admit();
        }
        contest_.yardstick->forget();
        blocks.keep_smaller(contest_.workspace, start, ask_later_models);
      }
    }
  }

 private:
  // Setting up a bidder that is never asked would take a tenth of a message's time. So this takes
  // in only the next one, unless that needs the yardstick, which is the last.
  void admit() {
    while (!rows_.empty()) {
      const EncoderRow& row = rows_.front();
      rows_ = rows_.subspan(1);
      if (may_stand(row.type, contest_.nesting) && row.takes(contest_)) {
        bidders_[count_++].emplace(row, contest_);
        if (!row.needs_yardstick) {
          return;
        }
      }
    }
  }

  Contest& contest_;
  std::span<const EncoderRow> rows_ = encoder_table();  // Those not yet looked at.
  std::array<std::optional<Bidder>, kEncoderCount> bidders_;
  std::size_t count_ = 0;
};

}  // namespace

CodedSegment encode_segment(const SegmentJob& job, Byte* out) {
  BlockWriter blocks(job.content, out);
  Contest contest{job, blocks};
  Auction auction(contest);
  for (const std::size_t cut : job.cuts) {
    auction.award(0, cut);
  }
  auction.award(0, job.content.size());
  return blocks.finish();
}

}  // namespace huff::native
