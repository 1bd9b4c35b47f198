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

using Bidders = std::span<const std::optional<Bidder>>;

void award(const Contest& contest, Bidders bidders, std::size_t end) {
  BlockWriter& blocks = contest.blocks;
  while (blocks.done_bytes() < end) {
    const BlockWriter start = blocks;
    const Bid bid = (*bidders.front())->bid(end);
    const auto ask_later_models = [&] { award(contest, bidders.subspan(1), bid.end); };
    if (blocks.done_bytes() != bid.end) {
      ask_later_models();
    } else if (blocks.size_bytes() - start.size_bytes() >= bid.rival_bytes) {
      contest.yardstick->forget();
      blocks.keep_smaller(contest.workspace, start, ask_later_models);
    }
  }
}

}  // namespace

CodedSegment encode_segment(const SegmentJob& job, Byte* out) {
  BlockWriter blocks(job.content, out);
  Contest contest{job, blocks};
  std::array<std::optional<Bidder>, kEncoderCount> bidders;
  std::size_t count = 0;
  for (const EncoderRow& row : encoder_table()) {
    if (may_stand(row.type, job.nesting) && row.takes(job)) {
      bidders[count++].emplace(row, contest);
    }
  }
  award(contest, bidders, job.content.size());
  return blocks.finish();
}

}  // namespace huff::native
