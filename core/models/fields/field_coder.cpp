#include "models/fields/field_coder.hpp"

#include <algorithm>
#include <cstring>

#include "models/fields/field_writer.hpp"
#include "models/fields/rival.hpp"
#include "models/fields/survey.hpp"

namespace huff::native {
namespace {

// Less text cannot repay the block's header and its nodes.
constexpr std::size_t kMinTextBytes = 1024;
// A run goes on over so many chunks of text in another syntax, if its own follows them.
constexpr std::size_t kMaxOddChunks = 4;

// Where the run of chunks with this syntax ends that goes at least to `end`.
std::size_t end_of_run(Bytes content, std::size_t end, fields::Syntax syntax) {
  for (std::size_t at = end; at < content.size() && at <= end + kMaxOddChunks * kChunkBytes;) {
    const Bytes chunk = content.subspan(at, std::min(kChunkBytes, content.size() - at));
    const bool is_short_tail = chunk.size() < (at == end ? kChunkBytes / 4 : kMinTextBytes);
    at += chunk.size();
    const std::optional<fields::Syntax> own =
        is_short_tail ? syntax : fields::survey_chunk(chunk).syntax;
    if (own == syntax) {
      end = at;
    } else if (!own) {
      break;
    }
  }
  return end;
}

}  // namespace

// An element that the caller names says that the content is no text.
FieldCoder::FieldCoder(const SegmentJob& job)
    : job_(job),
      declined_to_(job.level >= kMinFieldsLevel && job.element == Element::automatic
                       ? 0
                       : job.content.size()),
      payload_(job.workspace, declined_to_ == 0 ? job.content.size() : 0) {}

std::optional<Estimate> FieldCoder::estimate(std::size_t from, std::size_t to,
                                             const Estimate& /*best*/) {
  if (from < declined_to_ || to - from < kMinTextBytes) {
    return std::nullopt;
  }
  const auto [syntax, is_structured] = fields::survey_chunk(job_.content.subspan(from, to - from));
  if (!syntax || !is_structured) {
    return std::nullopt;
  }
  const std::size_t end = end_of_run(job_.content, to, *syntax);
  const Bytes text = job_.content.subspan(from, end - from);
  PayloadWriter payload(job_.workspace, {payload_.data(), text.size()});
  const std::size_t taken_bytes = fields::repeats_earlier_content(job_, from, end)
                                      ? 0
                                      : fields::write_block(text, *syntax, job_.level, payload);
  payload_bytes_ = payload.size_bytes();
  if (taken_bytes < kMinTextBytes ||
      !fields::beats_matches(job_, text.first(taken_bytes), payload_bytes_)) {
    declined_to_ = end;
    return std::nullopt;
  }
  return Estimate{.size_bytes = payload_bytes_, .end = from + taken_bytes, .is_final = true};
}

void FieldCoder::write(std::size_t from, std::size_t to) {
  std::memcpy(job_.blocks.payload(), payload_.data(), payload_bytes_);
  job_.blocks.add({BlockType::fields, to - from, payload_bytes_});
  written_bytes_ += to - from;
}

}  // namespace huff::native
