// Goes through a segment chunk by chunk, and asks each model in turn whether it expects to beat
// those before it. The last that does gets the chunk.
//
// No search is the best on all data, and one early choice can lead a parse astray for long. Two
// rules keep a higher level from coming out larger all the same. The quick levels start afresh with
// each MiB, as they would in segments of that size. The others also code the segment as the level
// with the next simpler search does, and keep the smaller result.
#include "models/segment_encoder.hpp"

#include <algorithm>
#include <array>
#include <cstring>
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

// The models that learn from the chunks before.
struct PartEncoders {
  PartEncoders(const SegmentJob& job, Bytes part, LongRepeats& long_repeats)
      : numbers(job), matches(job, part, long_repeats, numbers) {}

  NumberCoder numbers;
  MatchCoder matches;
};

struct EndLife {
  void operator()(PartEncoders* encoders) const { std::destroy_at(encoders); }
};

// Goes on at least to `end`.
void encode_chunks(const SegmentJob& job, std::size_t end, std::span<ModelEncoder* const> models) {
  ModelEncoder* last = models.front();
  for (std::size_t from = job.blocks.done_bytes(); from < end;) {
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

// Returns how much of the content is in field blocks.
std::size_t encode_parts(const SegmentJob& job, std::size_t part_bytes) {
  FieldCoder fields(job);
  LongRepeats long_repeats(job.workspace, job.content);
  // The encoders are large, and a model may call this again, so they are kept off the stack.
  const Buffer memory(job.workspace, sizeof(PartEncoders));
  while (!job.blocks.rest().empty()) {
    const std::size_t from = job.blocks.done_bytes();
    const std::size_t end = std::min((from / part_bytes + 1) * part_bytes, job.content.size());
    const std::unique_ptr<PartEncoders, EndLife> part(
        new (memory.data()) PartEncoders(job, job.content.subspan(from, end - from), long_repeats));
    encode_chunks(job, end, std::array<ModelEncoder*, 3>{&fields, &part->numbers, &part->matches});
  }
  return fields.written_bytes();
}

}  // namespace

CodedSegment encode_segment(Workspace& workspace, Bytes content, int level, Element element,
                            Byte* out) {
  const int other_level = level_of_other_search(level);
  BlockWriter blocks(content, out);
  const std::size_t field_bytes =
      encode_parts({workspace, content, level, element, blocks},
                   other_level == 0 ? kMaxSegmentBytes : content.size());
  const CodedSegment own = blocks.finish();
  if (other_level == 0 || field_bytes >= content.size() - content.size() / 16) {
    return own;
  }
  const Buffer trial(workspace, content.size() + kSegmentSlackBytes);
  const CodedSegment other = encode_segment(workspace, content, other_level, element, trial.data());
  if (other.size_bytes >= own.size_bytes) {
    return own;
  }
  std::memcpy(out, trial.data(), other.size_bytes);
  return other;
}

}  // namespace huff::native
