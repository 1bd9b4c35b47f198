#include "entropy/sample.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace huff::native {
namespace {

using kernels::kWordBytes;

// Up to here, counting everything costs little more than a sample and saves the escape.
constexpr std::size_t kMaxExactBytes = 4096;
constexpr std::size_t kRoundWords = 128;
constexpr std::size_t kRoundBytes = kRoundWords * kWordBytes;
constexpr std::size_t kMaxSampleBytes = 8 * kRoundBytes;

// A sample of n bytes with k values wastes about 0.72 k / n bit a symbol. This many sampled bytes
// per value, divided by the bits a symbol, keep that near 0.2% of the output.
constexpr std::uint64_t kSampleBytesPerValue = 360;

// By stretch: where in it the word is picked, in 1/256 of its length. They come from a linear
// congruential generator, and each round moves them all on by the same amount.
constexpr auto kPlaces = [] {
  std::array<Byte, kMaxPickedWords> places{};
  std::uint32_t state = 1;
  for (Byte& place : places) {
    state = state * 1664525 + 1013904223;
    place = static_cast<Byte>(state >> 24);
  }
  return places;
}();

Sample count_all(Bytes bytes, bool is_exact) {
  const kernels::Kernels& cpu = kernels::active();
  std::array<kernels::Counts, kWordBytes> lanes;
  cpu.count_lanes(bytes.data(), bytes.size() / kWordBytes, lanes.data());
  for (const Byte byte : bytes.last(bytes.size() % kWordBytes)) {
    ++lanes[0].of[byte];
  }
  Sample sample;
  cpu.add_counts(lanes.data(), lanes.size(), 1, sample.counts);
  sample.total = bytes.size();
  sample.is_exact = is_exact;
  return sample;
}

}  // namespace

void pick_words(Bytes bytes, std::size_t words, unsigned round, Byte* out) {
  const std::uint64_t stretch = bytes.size() / kWordBytes * 256 / words;  // In 1/256 word.
  const unsigned shift = round * kGoldenStep;
  for (std::size_t i = 0; i < words; ++i) {
    const std::size_t word = (i * 256 + static_cast<Byte>(kPlaces[i] + shift)) * stretch >> 16;
    std::memcpy(out + i * kWordBytes, bytes.data() + word * kWordBytes, kWordBytes);
  }
}

Sample Sample::of(Bytes bytes) {
  if (bytes.size() <= kMaxExactBytes) {
    return count_all(bytes, true);
  }
  std::array<Byte, kRoundBytes> picked;
  pick_words(bytes, kRoundWords, 0, picked.data());
  return count_all(picked, false);
}

Sample Sample::of_all(Bytes bytes) { return count_all(bytes, true); }

void Sample::add(const Sample& other) {
  for (std::size_t value = 0; value < 256; ++value) {
    counts.of[value] += other.counts.of[value];
  }
  total += other.total;
}

void Sample::refine(Bytes bytes) {
  if (is_exact) {
    return;
  }
  // At least three rounds, and no more than a quarter of the plane beyond those.
  const std::size_t wanted_bytes = std::min<std::uint64_t>(
      kSampleBytesPerValue * values() * 1024 * total / std::max(cost(), 1024 * total),
      std::clamp<std::size_t>(bytes.size() / 4, 3 * kRoundBytes, kMaxSampleBytes));
  std::array<Byte, kMaxSampleBytes> picked;
  std::size_t picked_bytes = 0;
  for (unsigned round = 1; total + picked_bytes + kRoundBytes / 2 < wanted_bytes; ++round) {
    pick_words(bytes, kRoundWords, round, picked.data() + picked_bytes);
    picked_bytes += kRoundBytes;
  }
  if (picked_bytes != 0) {
    add(count_all(Bytes(picked).first(picked_bytes), false));
  }
}

std::size_t Sample::values() const {
  std::uint16_t seen = 0;
  for (const std::uint16_t count : counts.of) {
    seen += count != 0 ? 1 : 0;
  }
  return seen;
}

std::uint32_t Sample::cost() const { return kernels::active().predict_cost(counts, total); }

std::size_t predicted_bytes(const Sample& sample, std::size_t size_bytes) {
  return std::min<std::uint64_t>(
      std::uint64_t{sample.cost()} * size_bytes / sample.total / kCostPerByte, size_bytes);
}

std::size_t predicted_bytes(Bytes plane) {
  if (plane.empty() || is_run(plane)) {
    return std::min<std::size_t>(plane.size(), 1);
  }
  // The table and the nodes' padding take about so much for each value.
  constexpr std::size_t kTableBits = 5;
  const Sample sample = Sample::of(plane);
  // A code takes a bit a byte, even where the sample shows one value alone.
  const std::size_t code_bytes = std::max(predicted_bytes(sample, plane.size()), plane.size() / 8);
  return std::min(code_bytes + sample.values() * kTableBits / 8, plane.size());
}

bool is_run(Bytes plane) {
  return std::memcmp(plane.data(), plane.data() + 1, plane.size() - 1) == 0;
}

}  // namespace huff::native
