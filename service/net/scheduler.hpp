#pragma once

#include <cstddef>

#include <boost/asio/post.hpp>

#include "net/asio.hpp"

namespace huff::service {

// Keeps one event loop quick for short requests while others have many turns to take on it.
class Scheduler {
 public:
  explicit Scheduler(const LoopExecutor& executor) : gate_(executor, Clock::time_point::max()) {}

  [[nodiscard]] bool has_queue() const { return queued_ > 0; }

  // Resumes after all that queued before. One of them runs in each round of the loop, so a short
  // request waits for a few turns however long the queue is.
  Task<> wait_for_turn() {
    if (queued_++ == 0) {
      co_await asio::post(gate_.get_executor(), kAwait);
    } else {
      co_await gate_.async_wait(kAwaitError);
    }
    if (--queued_ > 0) {
      gate_.cancel_one();
    }
  }

 private:
  Timer gate_;  // Never expires: cancelling a wait is what ends it.
  std::size_t queued_ = 0;
};

}  // namespace huff::service
