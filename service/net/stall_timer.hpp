#pragma once

#include <chrono>
#include <cstdint>

namespace huff::service {

// Decides when a transfer has stalled. It counts down while the server waits for the client, but
// not while the server works, and starts anew each time another KiB has moved. So a slow but steady
// client may take hours, and one that dribbles single bytes may not.
class StallTimer {
 public:
  static constexpr std::uint64_t kStepBytes = 1024;
  using Clock = std::chrono::steady_clock;

  explicit StallTimer(Clock::duration timeout) : timeout_(timeout), remaining_(timeout) {}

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
