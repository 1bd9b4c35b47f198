// Fields lose to matches where values repeat parts of each other, where keys are data, and where
// whole records come again. Coding all text both ways would take half as long again, so a clear
// lead over an estimate settles most texts.
//
// The estimate is the size of a sample at level 1. A sample cannot see what repeats from far away,
// so the share of the text that does is measured apart, and counts as free.
#include "models/fields/rival.hpp"

#include <algorithm>
#include <cstring>

#include "models/segment_encoder.hpp"
#include "search/long_repeats.hpp"

namespace huff::native::fields {
namespace {

constexpr std::size_t kSampleShare = 16;
constexpr std::size_t kSampleParts = 4;
constexpr std::size_t kMinSampleBytes = 64 * 1024;

constexpr std::size_t kBytesPerProbe = 128 * 1024;
constexpr std::size_t kMinProbes = 8;

// The share, in 1/256, of `content` from `from` on that is a long repeat of what lies before
// `source_end` and more than `near_bytes` back.
std::size_t share_of_repeats(Workspace& workspace, Bytes content, std::size_t from,
                             std::size_t source_end, std::size_t near_bytes) {
  LongRepeats repeats(workspace, content);
  const std::size_t by_size = (content.size() - from) / kBytesPerProbe;
  const std::size_t probes = by_size > kMinProbes ? by_size : kMinProbes;
  std::size_t count = 0;
  for (std::size_t probe = 0; probe < probes; ++probe) {
    const std::size_t place = from + (content.size() - from) / (2 * probes) * (2 * probe + 1);
    count +=
        repeats.offset_at(place, std::min(place - std::min(place, near_bytes), source_end)) != 0
            ? 1
            : 0;
  }
  return 256 * count / probes;
}

}  // namespace

bool repeats_earlier_content(Workspace& workspace, Bytes content, std::size_t from) {
  return from != 0 && share_of_repeats(workspace, content, from, from, 0) > 128;
}

std::size_t estimate_matches(Workspace& workspace, Bytes text) {
  if (text.size() <= 4 * kMinSampleBytes) {
    return 0;
  }
  const std::size_t part_bytes =
      std::max(text.size() / kSampleShare, kMinSampleBytes) / kSampleParts;
  const Buffer sample(workspace, kSampleParts * part_bytes);
  for (std::size_t i = 0; i < kSampleParts; ++i) {
    const std::size_t from = (text.size() - part_bytes) / (2 * kSampleParts) * (2 * i + 1);
    std::memcpy(sample.data() + i * part_bytes, &text[from], part_bytes);
  }
  const Buffer out(workspace, kSampleParts * part_bytes + kSegmentSlackBytes);
  const std::uint64_t sample_bytes =
      encode_segment(workspace, {sample.data(), kSampleParts * part_bytes}, 1, Element::automatic,
                     out.data())
          .size_bytes;
  const std::size_t fresh = 256 - share_of_repeats(workspace, text, 0, text.size(), part_bytes / 2);
  return sample_bytes * text.size() / (kSampleParts * part_bytes) * fresh / 256;
}

}  // namespace huff::native::fields
