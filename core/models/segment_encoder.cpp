// Goes through a segment chunk by chunk, and asks each model in turn whether it expects to beat
// those before it. The last that does gets the chunk. Field blocks are coded beforehand. Where one
// has no clear lead, the other models code its content too, and the smaller result stays.
//
// No search is the best on all data, and one early choice can lead a parse astray for long. Two
// rules keep a higher level from coming out larger all the same. The quick levels start afresh with
// each MiB, as they would in segments of that size. The others also code the segment as the level
// with the next simpler search does, and keep the smaller result.
#include "models/segment_encoder.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <utility>

#include "engine/placed.hpp"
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

void encode_chunks(const SegmentJob& job, std::size_t end, std::span<ModelEncoder* const> models) {
  ModelEncoder* last = models.front();
  for (std::size_t from = job.blocks.done_bytes(); from < end;) {
    const std::size_t to = std::min(from + kChunkBytes, end);
    Estimate best;
    ModelEncoder* winner = last;
    for (ModelEncoder* const model : models) {
      if (const std::optional<Estimate> estimate = model->estimate(from, to, best)) {
        best = *estimate;
        winner = model;
      }
    }
    if (winner != last) {
      std::exchange(last, winner)->close();
    }
    winner->write(from, to);
    from = to;
  }
  last->close();
}

// Codes all that is not in field blocks.
class ChunkCoder {
 public:
  ChunkCoder(const SegmentJob& job, std::size_t part_bytes)
      : job_(job), part_bytes_(part_bytes), long_repeats_(job.workspace, job.content) {}

  void encode_to(std::size_t end) {
    for (std::size_t from = 0; (from = job_.blocks.done_bytes()) < end;) {
      if (from >= part_end_) {
        part_end_ = std::min((from / part_bytes_ + 1) * part_bytes_, job_.content.size());
        part_.emplace(job_.workspace, job_, job_.content.subspan(from, part_end_ - from),
                      long_repeats_);
      }
      encode_chunks(job_, std::min(end, part_end_),
                    std::array<ModelEncoder*, 2>{&(*part_)->numbers, &(*part_)->matches});
    }
  }

 private:
  const SegmentJob& job_;
  const std::size_t part_bytes_;
  LongRepeats long_repeats_;
  std::optional<Placed<PartEncoders>> part_;
  std::size_t part_end_ = 0;
};

CodedSegment encode_once(Workspace& workspace, Bytes content, int level, Element element,
                         FieldCoder& fields, Byte* out) {
  const bool is_quick = level_of_other_search(level) == 0;
  BlockWriter blocks(content, out);
  const SegmentJob job{workspace, content, level, element, blocks};
  ChunkCoder chunks(job, is_quick ? kMaxSegmentBytes : content.size());
  for (FieldCoder::Run& run : fields.runs()) {
    chunks.encode_to(run.from);
    if (!run.is_sure) {
      const BlockWriter before = blocks;
      chunks.encode_to(run.to);
      const std::size_t rival_bytes = blocks.size_bytes() - before.size_bytes();
      if (rival_bytes <= blocks.header_bytes() + run.payload.size()) {
        continue;
      }
      // The next search seldom gains more than an eighth on a quick one, and little on any other.
      run.is_sure = run.quick_bytes <= rival_bytes - (is_quick ? rival_bytes / 8 : 0);
      blocks = before;
    }
    std::copy(run.payload.begin(), run.payload.end(), blocks.payload());
    blocks.add({BlockType::fields, run.to - run.from, run.payload.size()});
  }
  chunks.encode_to(content.size());
  return blocks.finish();
}

CodedSegment encode_up_to(Workspace& workspace, Bytes content, int level, Element element,
                          FieldCoder& fields, Byte* out) {
  const int other_level = level_of_other_search(level);
  if (other_level == 0) {
    return encode_once(workspace, content, level, element, fields, out);
  }
  const CodedSegment other = encode_up_to(workspace, content, other_level, element, fields, out);
  if (fields.sure_bytes() == content.size()) {
    return other;
  }
  const Buffer trial(workspace, content.size() + kSegmentSlackBytes);
  const CodedSegment own = encode_once(workspace, content, level, element, fields, trial.data());
  if (own.size_bytes > other.size_bytes) {
    return other;
  }
  std::memcpy(out, trial.data(), own.size_bytes);
  return own;
}

}  // namespace

CodedSegment encode_segment(Workspace& workspace, Bytes content, int level, Element element,
                            Byte* out) {
  if (level == 0) {
    BlockWriter blocks(content, out);
    while (!blocks.rest().empty()) {
      const Bytes chunk = blocks.rest().first(std::min(blocks.rest().size(), kChunkBytes));
      blocks.add(encode_chunk(workspace, chunk, element, blocks.header_bytes(),
                              blocks.payload() - blocks.header_bytes()),
                 blocks.payload());
    }
    return blocks.finish();
  }
  FieldCoder fields(workspace, content, level, element);
  return encode_up_to(workspace, content, level, element, fields, out);
}

}  // namespace huff::native
