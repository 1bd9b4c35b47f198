#pragma once

#include <array>

#include "entropy/block.hpp"

namespace huff::native {

// How much a chunk's bytes resemble those 1 to 64 before them. In an array they do so most at the
// size of a record, and at its multiples.
class Lags {
 public:
  static constexpr std::size_t kMinChunkBytes = 256;

  // Each round compares another few hundred bytes.
  Lags(Bytes chunk, unsigned rounds);

  // The shortest lag that no other beats by more than chance. It is 1 where there is no period.
  [[nodiscard]] std::size_t best() const;
  // Whether `lag` shows at least half as much of a period as the best.
  [[nodiscard]] bool is_period(std::size_t lag) const;
  // The shortest such divisor of best(). A pure tone, say, resembles itself most a whole wave
  // later.
  [[nodiscard]] std::size_t root() const;
  // Whether some lag is far better than 1.
  [[nodiscard]] bool has_clear_period() const { return 4 * lowest_ < 3 * scores_[0]; }

 private:
  std::array<std::uint32_t, kernels::kMaxRecordBytes> scores_{};
  std::uint32_t lowest_;
  std::uint32_t mean_;
  std::uint32_t tolerance_;
};

}  // namespace huff::native
