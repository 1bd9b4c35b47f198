// Fields lose to matches where values repeat parts of each other, where keys are data, and where
// whole records come again. Coding all text both ways would take half as long again, so a clear
// lead over an estimate settles most texts.
//
// The estimate is the size of a sample at level 1. A sample cannot see what repeats from far away.
// So some of its places are looked up twice, in the sample and in all the text before them, and the
// size shrinks by as much as fewer of them are new to the text.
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
// What the sample spends only once, on code tables and on the first of each template.
constexpr std::uint64_t kWarmUpBytes = 1024;
// A repeat counts if a field block spends this much on so long a text, and so far more than a
// match.
constexpr std::size_t kPayloadBytesPerRepeat = 8;
// A probe looks up a repeat's length of positions, and all together one position in so many.
constexpr std::size_t kProbedShare = 256;
constexpr std::size_t kMinProbes = 3;

// The middle of one of `count` equal shares.
std::size_t middle_of(std::size_t index, std::size_t count, std::size_t size_bytes) {
  return size_bytes / (2 * count) * (2 * index + 1);
}

}  // namespace

bool repeats_earlier_content(Workspace& workspace, Bytes content, std::size_t from) {
  if (from == 0) {
    return false;
  }
  constexpr std::size_t kProbes = 16;
  LongRepeats repeats(workspace, content);
  std::size_t count = 0;
  for (std::size_t probe = 0; probe < kProbes; ++probe) {
    const std::size_t place = from + middle_of(probe, kProbes, content.size() - from);
    count += repeats.offset_at(place, from) != 0 ? 1 : 0;
  }
  return count > kProbes / 2;
}

std::size_t estimate_matches(Workspace& workspace, Bytes text, std::size_t payload_bytes) {
  if (text.size() <= 4 * kMinSampleBytes) {
    return 0;
  }
  const std::size_t part_bytes =
      std::max(text.size() / kSampleShare, kMinSampleBytes) / kSampleParts;
  const Buffer parts(workspace, kSampleParts * part_bytes);
  const Bytes sample(parts.data(), kSampleParts * part_bytes);
  const auto start_of = [&](std::size_t part) {
    return middle_of(part, kSampleParts, text.size() - part_bytes);
  };
  for (std::size_t part = 0; part < kSampleParts; ++part) {
    std::memcpy(parts.data() + part * part_bytes, &text[start_of(part)], part_bytes);
  }

  const std::size_t length_bytes =
      std::clamp(kPayloadBytesPerRepeat * text.size() / payload_bytes, LongRepeats::kMinLengthBytes,
                 LongRepeats::kMaxLengthBytes);
  const std::size_t probes =
      std::max(text.size() / kSampleParts / kProbedShare / length_bytes, kMinProbes);
  LongRepeats in_sample(workspace, sample, length_bytes);
  LongRepeats in_text(workspace, text, length_bytes);
  std::uint64_t new_to_sample = 1;  // One more, so that a few probes prove less than many.
  std::uint64_t new_to_text = 0;
  for (std::size_t part = 0; part < kSampleParts; ++part) {
    for (std::size_t probe = 0; probe < probes; ++probe) {
      const auto is_new = [&](LongRepeats& repeats, std::size_t start) {
        const std::size_t place = start + middle_of(probe, probes, part_bytes);
        return repeats.offset_at(place, place) == 0 ? 1 : 0;
      };
      new_to_sample += is_new(in_sample, part * part_bytes);
      new_to_text += is_new(in_text, start_of(part));
    }
  }

  const Buffer out(workspace, sample.size() + kSegmentSlackBytes);
  const std::uint64_t sample_bytes =
      encode_segment(workspace, sample, 1, Element::automatic, out.data()).size_bytes;
  return (sample_bytes - std::min(sample_bytes, kWarmUpBytes)) * text.size() / sample.size() *
         std::min(new_to_text, new_to_sample) / new_to_sample;
}

}  // namespace huff::native::fields
