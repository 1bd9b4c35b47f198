// Goes through a segment chunk by chunk, and asks each model in turn whether it expects to beat
// those before it. The last that does gets the chunk.
#include "models/segment_encoder.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "models/bytes/chunk_encoder.hpp"
#include "models/fields/field_coder.hpp"
#include "models/matches/match_coder.hpp"
#include "models/numbers/number_coder.hpp"

namespace huff::native {
namespace {

static_assert(kSegmentSlackBytes >=
              std::max(kChunkSlackBytes, kMatchSlackBytes) +
                  kMaxLargeSegmentBytes / kChunkBytes * kLargeBlockHeaderBytes);

struct Encoders {
  explicit Encoders(const SegmentJob& job) : fields(job), numbers(job), matches(job, numbers) {}

  FieldCoder fields;
  NumberCoder numbers;
  MatchCoder matches;
  const std::array<ModelEncoder*, 3> in_turn{&fields, &numbers, &matches};
};

struct EndLife {
  void operator()(Encoders* encoders) const { std::destroy_at(encoders); }
};

void encode_chunks(const SegmentJob& job, std::span<ModelEncoder* const> models) {
  ModelEncoder* last = models.front();
  for (std::size_t from = 0; from < job.content.size();) {
    const std::size_t to = std::min(from + kChunkBytes, job.content.size());
    Estimate best;
    ModelEncoder* winner = last;
    for (auto model = models.begin(); model != models.end() && !best.is_final; ++model) {
      if (const std::optional<Estimate> estimate = (*model)->estimate(from, to, best)) {
        best = *estimate;
        winner = *model;
      }
    }
    if (winner != last) {
      std::exchange(last, winner)->close();
    }
    winner->write(from, best.end);
    from = best.end;
  }
  last->close();
}

}  // namespace

CodedSegment encode_segment(Workspace& workspace, Bytes content, int level, Element element,
                            Byte* out) {
  BlockWriter blocks(workspace, content, out);
  const SegmentJob job{workspace, content, level, element, blocks};
  // The encoders are large, and a model may call this again, so they are kept off the stack.
  const Buffer memory(workspace, sizeof(Encoders));
  const std::unique_ptr<Encoders, EndLife> encoders(new (memory.data()) Encoders(job));
  encode_chunks(job, encoders->in_turn);
  return blocks.finish();
}

}  // namespace huff::native
