// Fields lose to matches where values repeat parts of each other, where keys are data, and where
// whole records come again. Coding all text both ways would take half as long again, so a clear
// lead over an estimate settles most texts.
//
// The estimate is the size of a sample at level 1. A sample cannot see what repeats from far away.
// So some of its positions are looked up twice, in the sample and in all the text before them, and
// the size shrinks by as much as fewer of them are new to the text.
#include "models/fields/rival.hpp"

#include <algorithm>
#include <cstring>

#include "models/fields/tuning.hpp"
#include "models/inner_blocks.hpp"
#include "search/long_repeats.hpp"

namespace huff::native::fields {
namespace {

constexpr std::size_t kSampleShare = 32;
constexpr std::size_t kSampleParts = 4;
constexpr std::size_t kMinSampleBytes = 64 * 1024;
// What the sample spends only once, on code tables and on the first of each template.
constexpr std::uint64_t kWarmUpBytes = 1024;
// A repeat counts if the field block spends this many bytes on a text of its length, which is far
// more than a match takes.
constexpr std::size_t kPayloadBytesPerRepeat = 8;
// A probe looks up a repeat's length of positions, and all together one in kProbedShare.
constexpr std::size_t kProbedShare = 256;
constexpr std::size_t kMinProbes = 3;

// The middle of one of `count` equal shares.
std::size_t middle_of(std::size_t index, std::size_t count, std::size_t size_bytes) {
  return size_bytes / (2 * count) * (2 * index + 1);
}

std::size_t repeat_bytes(Bytes text, std::size_t payload_bytes) {
  return std::clamp(kPayloadBytesPerRepeat * text.size() / payload_bytes,
                    LongRepeats::kMinLengthBytes, LongRepeats::kMaxLengthBytes);
}

// Whether most of `count` probes between `from` and `to` find what has stood before `source_end`,
// or before the probe if that is earlier.
bool most_repeat(LongRepeats&& repeats, std::size_t count, std::size_t from, std::size_t to,
                 std::size_t source_end) {
  std::size_t hits = 0;
  for (std::size_t probe = 0; probe < count && probe - hits < count / 2; ++probe) {
    const std::size_t position = from + middle_of(probe, count, to - from);
    hits += repeats.offset_at(position, std::min(position, source_end)) != 0 ? 1 : 0;
  }
  return hits > count / 2;
}

}  // namespace

bool repeats_earlier_content(Workspace& workspace, Bytes content, std::size_t from) {
  return from != 0 && most_repeat({workspace, content}, 16, from, content.size(), from);
}

bool repeats_itself(Workspace& workspace, Bytes text, std::size_t payload_bytes) {
  return most_repeat({workspace, text, repeat_bytes(text, payload_bytes)}, 4, text.size() / 4,
                     text.size() - text.size() / 4, SIZE_MAX);
}

std::size_t estimate_matches(Workspace& workspace, Bytes text, std::size_t payload_bytes,
                             bool is_quick) {
  if (text.size() <= kMaxShortBytes) {
    return 0;
  }
  const std::size_t thrift = is_quick ? 2 : 1;
  const std::size_t part_bytes =
      std::max(text.size() / kSampleShare, kMinSampleBytes) / kSampleParts / thrift;
  const Buffer parts(workspace, kSampleParts * part_bytes);
  const Bytes sample(parts.data(), kSampleParts * part_bytes);
  const auto start_of = [&](std::size_t part) {
    return middle_of(part, kSampleParts, text.size() - part_bytes);
  };
  for (std::size_t part = 0; part < kSampleParts; ++part) {
    std::memcpy(parts.data() + part * part_bytes, &text[start_of(part)], part_bytes);
  }

  const std::size_t length_bytes = repeat_bytes(text, payload_bytes);
  const std::size_t probes =
      std::max(text.size() / kSampleParts / kProbedShare / thrift / length_bytes, kMinProbes);
  LongRepeats in_sample(workspace, sample, length_bytes);
  LongRepeats in_text(workspace, text, length_bytes);
  std::uint64_t new_to_sample = 1;  // One more, so that a few probes prove less than many.
  std::uint64_t new_to_text = 0;
  for (std::size_t part = 0; part < kSampleParts; ++part) {
    for (std::size_t probe = 0; probe < probes; ++probe) {
      const auto is_new = [&](LongRepeats& repeats, std::size_t start) {
        const std::size_t position = start + middle_of(probe, probes, part_bytes);
        return repeats.offset_at(position, position) == 0 ? 1 : 0;
      };
      new_to_sample += is_new(in_sample, part * part_bytes);
      new_to_text += is_new(in_text, start_of(part));
    }
  }

  const std::uint64_t sample_bytes = coded_bytes({workspace, sample, 1});
  return (sample_bytes - std::min(sample_bytes, kWarmUpBytes)) * text.size() / sample.size() *
         std::min(new_to_text, new_to_sample) / new_to_sample;
}

}  // namespace huff::native::fields
