#pragma once

#include <cstddef>
#include <exception>
#include <functional>

#include <api/work.hpp>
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

  // Runs `work` on the loop's companion thread for its `kind`, and resumes on the loop. `work` must
  // last until then.
  Task<> run_aside(api::Work kind, const std::function<void()>& work) {
    asio::thread_pool& thread = kind == api::Work::slow ? search_thread_ : disk_thread_;
    std::exception_ptr error;
    const auto start = [&](auto resume) {
      asio::post(thread, [&work, &error, resume = std::move(resume)]() mutable {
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
  // Even a write to the page cache can sleep for over 100 ms while the kernel writes back.
  asio::thread_pool disk_thread_{1};
  // Apart from the other, so that a large download does not queue behind every slow encoder.
  asio::thread_pool search_thread_{1};
};

}  // namespace huff::service
