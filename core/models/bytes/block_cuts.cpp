#include "models/bytes/block_cuts.hpp"

#include <algorithm>
#include <bit>

namespace huff::native {
namespace {

constexpr std::size_t kMinPartBytes = 12 * 1024;

// What a cut must save: a header and a table, and a share of the output for the time it takes.
constexpr std::uint64_t kBlockBytes = 64;
constexpr std::uint64_t kShareForTime = 80;

}  // namespace

BlockCuts::BlockCuts(Bytes chunk) {
  if (chunk.size() < 2 * kMinPartBytes) {
    parts_[count_++] = {chunk, Sample::of(chunk)};
  } else {
    Sample sample;
    cut(chunk, chunk.size() < 4 * kMinPartBytes ? 1 : 2, sample);
  }
}

// Appends the best parts for `bytes` and returns their predicted size. `sample` covers them all.
std::uint64_t BlockCuts::cut(Bytes bytes, unsigned halvings, Sample& sample) {
  const std::size_t first_part = count_;
  std::uint64_t cut_bytes = UINT64_MAX;
  if (halvings == 0) {
    sample = Sample::of(bytes);
  } else {
    Sample second;
    cut_bytes = cut(bytes.first(bytes.size() / 2), halvings - 1, sample);
    cut_bytes += cut(bytes.subspan(bytes.size() / 2), halvings - 1, second);
    cut_bytes += kBlockBytes + cut_bytes / kShareForTime;
    sample.add(second);
  }
  const std::uint64_t whole_bytes = predicted_bytes(sample, bytes.size());
  if (cut_bytes < whole_bytes) {
    return cut_bytes;
  }
  count_ = first_part;
  parts_[count_++] = {bytes, sample};
  return whole_bytes;
}

}  // namespace huff::native
