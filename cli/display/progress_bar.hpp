#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace huff::cli {

// One line on standard error, which must be a terminal. It appears only once the work has taken a
// while, and is erased when the work ends.
class ProgressBar {
 public:
  // A pipe has no `input_bytes`.
  explicit ProgressBar(std::optional<std::uint64_t> input_bytes);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  // Cheap enough to call after every step.
  void update(std::uint64_t read_bytes, std::uint64_t written_bytes);

 private:
  std::optional<std::uint64_t> input_bytes_;
  std::chrono::steady_clock::time_point next_frame_;
  std::size_t frames_ = 0;
};

}  // namespace huff::cli
