#pragma once

#include <cstddef>
#include <exception>
#include <functional>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>

#include "net/asio.hpp"

namespace huff::service {

// Keeps one event loop quick for short requests while others have long or blocking work to do.
class Scheduler {
 public:
  explicit Scheduler(const Executor& executor) : gate_(executor, Clock::time_point::max()) {}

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

  // Runs `work` on the loop's disk thread, and resumes on the loop. Even a write to the page cache
  // can sleep for over 100 ms while the kernel writes back. `work` must last until then.
  Task<> run_on_disk_thread(const std::function<void()>& work) {
    std::exception_ptr error;
    const auto start = [&](auto resume) {
      asio::post(disk_thread_, [&work, &error, resume = std::move(resume)]() mutable {
        try {
          work();
        } catch (...) {
          error = std::current_exception();
        }
        asio::post(std::move(resume));
      });
    };
    co_await asio::async_initiate<decltype(kAwait), void()>(start, kAwait);
    if (error) {
      std::rethrow_exception(error);
    }
  }

 private:
  Timer gate_;  // Never expires: cancelling a wait is what ends it.
  std::size_t queued_ = 0;
  asio::thread_pool disk_thread_{1};
};

}  // namespace huff::service
