// Goes through a segment chunk by chunk, and asks each model in turn whether it expects to beat
// those before it. The last that does gets the chunk.
#include "models/segment_encoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "models/bytes/chunk_encoder.hpp"
#include "models/fields/field_coder.hpp"
#include "models/matches/match_coder.hpp"
#include "models/numbers/number_coder.hpp"

namespace huff::native {
namespace {

static_assert(kSegmentSlackBytes >=
              std::max(kChunkSlackBytes, kMatchSlackBytes) +
                  kMaxLargeSegmentBytes / kMaxBlockBytes * kLargeBlockHeaderBytes);

void encode_chunks(const SegmentJob& job, std::span<ModelEncoder* const> models) {
  ModelEncoder* last = models.front();
  for (std::size_t from = 0; from < job.content.size();) {
    const std::size_t to = std::min(from + kMaxBlockBytes, job.content.size());
    Estimate best;
    ModelEncoder* winner = nullptr;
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
  FieldCoder fields(job);
  NumberCoder numbers(job);
  MatchCoder matches(job, numbers);
  encode_chunks(job, std::array<ModelEncoder*, 3>{&fields, &numbers, &matches});
  return blocks.finish();
}

}  // namespace huff::native
