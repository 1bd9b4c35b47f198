#pragma once

#include <chrono>
#include <cstdint>

namespace huff::service {

// The patience for a transfer, which each KiB that moves restores. So a slow but steady client may
// take hours, and one that dribbles may not. Only waiting for the client uses it up, not the
// server's own work.
class Progress {
 public:
  static constexpr std::uint64_t kStepBytes = 1024;
  using Clock = std::chrono::steady_clock;

  explicit Progress(Clock::duration timeout) : timeout_(timeout), remaining_(timeout) {}

  // `moved_bytes` is the total so far.
  void note(std::uint64_t moved_bytes) {
    if (moved_bytes >= credited_bytes_ + kStepBytes) {
      credited_bytes_ = moved_bytes;
      remaining_ = timeout_;
    }
  }

  void waited(Clock::duration duration) { remaining_ -= duration; }

  [[nodiscard]] Clock::duration timeout() const { return timeout_; }
  [[nodiscard]] Clock::duration remaining() const { return remaining_; }

 private:
  Clock::duration timeout_;
  Clock::duration remaining_;
  std::uint64_t credited_bytes_ = 0;
};

}  // namespace huff::service
