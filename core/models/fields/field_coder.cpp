#include "models/fields/field_coder.hpp"

#include <algorithm>
#include <optional>

#include "models/fields/field_writer.hpp"
#include "models/fields/rival.hpp"
#include "models/fields/survey.hpp"
#include "models/fields/tuning.hpp"
#include "search/finder.hpp"

namespace huff::native::fields {
namespace {

constexpr int kFirstLevel = 3;

// Where the run of chunks with this syntax ends that goes at least to `end`.
std::size_t end_of_run(Bytes content, std::size_t end, Syntax syntax) {
  for (std::size_t at = end; at < content.size() && at <= end + kMaxOddChunks * kChunkBytes;) {
    const Bytes chunk = content.subspan(at, std::min(kChunkBytes, content.size() - at));
    const bool is_short_tail = chunk.size() < (at == end ? kChunkBytes / 4 : kMinTextBytes);
    at += chunk.size();
    const std::optional<Syntax> own = is_short_tail ? syntax : survey_chunk(chunk).syntax;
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
bool FieldCoder::takes(const SegmentJob& job) {
  return job.level >= kFirstLevel && job.element == Element::automatic &&
         job.content.size() > kMaxUntriedBytes;
}

Bid FieldCoder::bid(std::size_t end) {
  const std::size_t from = job_.blocks.done_bytes();
  const Bytes text = job_.content.subspan(from, end - from);
  ChunkSurvey survey;
  std::size_t start = 0;
  for (; start + kMinTextBytes <= text.size() && !survey.is_structured; start += kChunkBytes) {
    survey = survey_chunk(text.subspan(start, std::min(kChunkBytes, text.size() - start)));
  }
  if (!survey.is_structured || start != kChunkBytes) {
    return {survey.is_structured ? from + start - kChunkBytes : end};
  }
  const std::size_t to = from + end_of_run(text, std::min(start, text.size()), *survey.syntax);
  if (repeats_earlier_content(job_.workspace, job_.content.first(to), from)) {
    return {to};
  }
  const bool is_quick = job_.level < kPricedSearchLevel;
  const Effort& effort = job_.level >= kThoroughSearchLevel ? kExhaustive
                         : !is_quick                        ? kThorough
                         : to - from <= kMaxShortBytes      ? kHasty
                                                            : kQuick;
  const auto [block, field_count, is_regular] =
      write_block(job_.workspace, text.first(to - from), *survey.syntax, effort,
                  kInnerLevels[job_.level - kFirstLevel], job_.blocks.payload());
  if (block.content_bytes < kMinTextBytes) {
    return {to};
  }
  job_.blocks.add(block);
  const Bytes content = text.first(block.content_bytes);
  if (content.size() < kMinMeanFieldBytes * field_count) {
    return {from + content.size()};
  }
  const bool is_likely_best = effort.is_hasty
                                  ? job_.content.size() <= kMaxShortBytes
                                  : block.payload_bytes <= kMaxTrustedSize.of(content.size());
  if (is_quick && is_regular && is_likely_best &&
      !repeats_itself(job_.workspace, content, block.payload_bytes)) {
    return {from + content.size(), SIZE_MAX};
  }
  const Share lead = !is_quick ? kClearLeadOverPriced : is_regular ? kLeadOfRegular : kClearLead;
  return {from + content.size(), static_cast<std::size_t>(lead.of(estimate_matches(
                                     job_.workspace, content, block.payload_bytes, is_quick)))};
}

}  // namespace huff::native::fields
