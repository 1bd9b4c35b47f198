#include "models/fields/field_coder.hpp"

#include <algorithm>
#include <optional>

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

// An element that the caller names says that the content is no text.
bool may_have_fields(int level, Element element) {
  return level >= kMinFieldsLevel && element == Element::automatic;
}

}  // namespace

FieldCoder::FieldCoder(Workspace& workspace, Bytes content, int level, Element element)
    : payloads_(workspace, may_have_fields(level, element) ? content.size() : 0) {
  for (std::size_t from = 0, to = 0;
       may_have_fields(level, element) && from + kMinTextBytes <= content.size(); from = to) {
    to = std::min(from + kChunkBytes, content.size());
    const auto [syntax, is_structured] = fields::survey_chunk(content.subspan(from, to - from));
    if (!syntax || !is_structured) {
      continue;
    }
    to = end_of_run(content, to, *syntax);
    if (fields::repeats_earlier_content(workspace, content.first(to), from)) {
      continue;
    }
    Byte* const payload = payloads_.data() + from;
    const fields::BlockSizes sizes =
        fields::write_block(workspace, content.subspan(from, to - from), *syntax, level, payload);
    if (sizes.content_bytes >= kMinTextBytes) {
      to = from + sizes.content_bytes;
      const std::size_t quick_bytes = sizes.quick_payload_bytes;
      const std::size_t rival_bytes =
          fields::estimate_matches(workspace, content.subspan(from, to - from), quick_bytes);
      runs_.push_back({.from = from,
                       .to = to,
                       .payload = {payload, sizes.payload_bytes},
                       .quick_bytes = quick_bytes,
                       .is_sure = quick_bytes <= rival_bytes - rival_bytes / 4});
    }
  }
}

std::size_t FieldCoder::sure_bytes() const {
  std::size_t size_bytes = 0;
  for (const Run& run : runs_) {
    size_bytes += run.is_sure ? run.to - run.from : 0;
  }
  return size_bytes;
}

}  // namespace huff::native
