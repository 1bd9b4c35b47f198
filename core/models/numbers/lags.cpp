#include "models/numbers/lags.hpp"

#include <algorithm>
#include <numeric>

#include "entropy/sample.hpp"

namespace huff::native {
namespace {

using kernels::kLagWindowBytes;
using kernels::kLagWindows;
using kernels::kMaxRecordBytes;

// Within 6%.
std::uint32_t square_root(std::uint32_t value) {
  const std::uint32_t guess = 1U << std::bit_width(value) / 2;
  return (guess + value / guess) / 2;
}

}  // namespace

Lags::Lags(Bytes chunk, unsigned rounds) {
  const std::size_t span_bytes = chunk.size() - kMaxRecordBytes - kLagWindowBytes;
  const std::size_t count = std::min(kLagWindows, span_bytes / (2 * kLagWindowBytes));
  for (unsigned round = 0; round < rounds; ++round) {
    std::array<const Byte*, kLagWindows> windows;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t place = 256 * i + (round * count + i) * kGoldenStep % 256;
      windows[i] = &chunk[kMaxRecordBytes + place * span_bytes / (256 * count)];
    }
    kernels::active().numbers->score_lags(windows.data(), count, scores_.data());
  }
  lowest_ = *std::min_element(scores_.begin(), scores_.end());
  mean_ = std::reduce(scores_.begin(), scores_.end()) / scores_.size();
  // Chance moves a score by about its square root, and the lowest of 64 by a few times that.
  tolerance_ = std::max(5 * square_root(mean_), (mean_ - lowest_) / 16);
}

bool Lags::is_period(std::size_t lag) const {
  return scores_[lag - 1] <= lowest_ + std::max(tolerance_, (mean_ - lowest_) / 2);
}

std::size_t Lags::best() const {
  std::size_t lag = 1;
  while (scores_[lag - 1] > lowest_ + tolerance_) {
    ++lag;
  }
  return lag;
}

std::size_t Lags::root() const {
  const std::size_t period = best();
  std::size_t lag = 1;
  while (period % lag != 0 || !is_period(lag)) {
    ++lag;
  }
  return lag;
}

}  // namespace huff::native
