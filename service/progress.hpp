#pragma once

#include <chrono>
#include <cstdint>

namespace huff::service {

// The deadline of a transfer, which each KiB that moves pushes back. So a slow but steady client
// may take hours, and one that dribbles may not.
class Progress {
 public:
  static constexpr std::uint64_t kStepBytes = 1024;
  using Clock = std::chrono::steady_clock;

  explicit Progress(Clock::duration timeout) : timeout_(timeout) {}

  // `moved_bytes` is the total so far. Returns whether it was enough to push the deadline back.
  bool note(std::uint64_t moved_bytes) {
    if (moved_bytes < credited_bytes_ + kStepBytes) {
      return false;
    }
    credited_bytes_ = moved_bytes;
    restart();
    return true;
  }

  // For when the server, not the client, has been using the time.
  void restart() { deadline_ = Clock::now() + timeout_; }

  [[nodiscard]] Clock::time_point deadline() const { return deadline_; }

 private:
  Clock::duration timeout_;
  Clock::time_point deadline_ = Clock::now() + timeout_;
  std::uint64_t credited_bytes_ = 0;
};

}  // namespace huff::service
