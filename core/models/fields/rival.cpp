// Fields lose to matches where values repeat parts of each other, where keys are data, and where
// whole records come again. Coding all text both ways would take half as long again, so a clear
// lead over an estimate settles most texts, and only a close call is decided by coding it.
//
// The estimate is the size of a sample at level 1. A sample cannot see what repeats from far away,
// so the share of the text that does is measured apart, and counts as free.
#include "models/fields/rival.hpp"

#include <algorithm>
#include <bit>

#include "entropy/sample.hpp"
#include "models/fields/text_search.hpp"
#include "models/segment_encoder.hpp"

namespace huff::native::fields {
namespace {

constexpr std::size_t kSampleShare = 16;
constexpr std::size_t kSampleParts = 4;
constexpr std::size_t kMinSampleBytes = 64 * 1024;
// Fields have a clear lead if they take at most this many eighths of what level 1 takes.
constexpr std::size_t kClearEighths = 6;

constexpr std::size_t kRepeatBytes = 512;
constexpr std::size_t kBytesPerProbe = 128 * 1024;
constexpr std::size_t kMinProbes = 4;

std::size_t coded_bytes(Workspace& workspace, Bytes text, int level) {
  const Buffer out(workspace, text.size() + kSegmentSlackBytes);
  return encode_segment(workspace, text, level, Element::one, out.data()).size_bytes;
}

// At how many of `probes` places the text repeats kRepeatBytes from more than `near_bytes` before.
// It indexes every kRepeatBytes-th position, and so looks up that many positions at each place.
std::size_t count_far_repeats(Workspace& workspace, Bytes text, std::size_t probes,
                              std::size_t near_bytes) {
  const std::size_t entries = text.size() / kRepeatBytes - 1;
  const unsigned index_bits = std::bit_width(2 * entries);
  const Scratch<std::uint32_t> table(workspace, std::size_t{1} << index_bits);
  std::fill_n(table.data(), std::size_t{1} << index_bits, 0);
  const auto slot = [&](std::size_t position) -> std::uint32_t& {
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < kRepeatBytes - 8; i += 62) {
      hash = std::rotl(hash, 7) + load_word(&text[position + i]);
    }
    return table[mixed(0, hash) >> (64 - index_bits)];
  };
  std::size_t repeats = 0;
  std::size_t entered = 0;
  for (std::size_t probe = 1; probe <= probes; ++probe) {
    const std::size_t place = (text.size() - 3 * kRepeatBytes) / probes * probe;
    for (; entered < place; entered += kRepeatBytes) {
      slot(entered) = entered;
    }
    std::size_t distance = 0;
    for (std::size_t at = place; at < place + kRepeatBytes && distance == 0; ++at) {
      distance = same_bytes(&text[at], &text[slot(at)], kRepeatBytes) ? at - slot(at) : 0;
    }
    repeats += distance > near_bytes ? 1 : 0;
  }
  return repeats;
}

std::uint64_t estimated_bytes(Workspace& workspace, Bytes text) {
  const std::size_t part_bytes =
      std::max(text.size() / kSampleShare, kMinSampleBytes) / kSampleParts;
  const Buffer sample(workspace, kSampleParts * part_bytes);
  for (std::size_t i = 0; i < kSampleParts; ++i) {
    const std::size_t from = (text.size() - part_bytes) / (2 * kSampleParts) * (2 * i + 1);
    std::memcpy(sample.data() + i * part_bytes, &text[from], part_bytes);
  }
  const std::uint64_t sample_bytes =
      coded_bytes(workspace, {sample.data(), kSampleParts * part_bytes}, 1);
  const std::size_t probes = kMinProbes + text.size() / kBytesPerProbe;
  const std::size_t fresh = probes - count_far_repeats(workspace, text, probes, part_bytes / 2);
  return sample_bytes * text.size() / (kSampleParts * part_bytes) * fresh / probes;
}

}  // namespace

bool beats_matches(const SegmentJob& job, Bytes text, std::size_t size_bytes) {
  const auto is_clearly_below = [&](std::uint64_t rival_bytes) {
    return 8 * size_bytes <= kClearEighths * rival_bytes;
  };
  return (text.size() > 4 * kMinSampleBytes &&
          is_clearly_below(estimated_bytes(job.workspace, text))) ||
         16 * size_bytes <= (job.level == 3 ? 15 : 12) * coded_bytes(job.workspace, text, 1) ||
         size_bytes + kLargeBlockHeaderBytes < coded_bytes(job.workspace, text, job.level);
}

}  // namespace huff::native::fields
