#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include <api/work.hpp>
#include <huff/executor.hpp>

namespace huff::service {

// The threads for all work that an event loop cannot spare the time for. Thread-safe.
//
// A job cannot be interrupted, and a slow one may last a second. So there are two lanes, each with
// its own queue and threads: one for slow jobs, and one for all others.
//
// Within a lane, requests share the time evenly, by start-time fair queueing. A request's account
// adds up the time of its jobs, and a free thread serves the lowest account. An account that starts
// to wait is first raised to the lane's clock, which follows the accounts being served. A new
// request therefore goes before those that have had a turn, and long ones take turns.
//
// A thread that has had no job for a while gives its working memory back to the system.
class Pool {
 public:
  using Job = Executor::Job;
  using Duration = std::chrono::steady_clock::duration;

  // One request's standing. It must outlive its jobs: see withdraw() and await_end().
  struct Account {
    // Calls `work`, and adds the CPU time that this thread spends in it.
    void charge(const std::function<void()>& work);

    // Called after each job, with the pool locked.
    std::function<void()> on_job_end;
    std::array<Duration, 2> used = {};  // By lane. Only the pool touches it.
    const Job* elsewhere = nullptr;     // See begin_elsewhere(). Only the pool touches it.
    std::atomic<std::int64_t> cpu_nanoseconds = 0;
  };

  explicit Pool(std::size_t threads_per_lane);
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() { stop(); }

  // Waits for the jobs that are running. No other will ever run.
  void stop();

  void submit(Account& account, api::Work cost, Job& job);

  // Between these two calls `job` counts as running, though its work is done outside the pool. An
  // account has one such job at a time.
  void begin_elsewhere(Account& account, const Job& job);
  void end_elsewhere(Account& account);

  // These three concern `job`, or all jobs of the account if it is null.
  // Drops what has not begun.
  void withdraw(const Account& account, const Job* job = nullptr);
  [[nodiscard]] bool holds(const Account& account, const Job* job = nullptr) const;
  void await_end(const Account& account, const Job* job = nullptr);

  // How many threads for jobs of this cost the other accounts leave unused.
  [[nodiscard]] std::size_t threads_left_for(const Account& account, api::Work cost) const;

 private:
  struct Entry {
    Account* account;
    Job* job;

    [[nodiscard]] bool is(const Account& owner, const Job* which) const {
      return account == &owner && (which == nullptr || job == which);
    }
  };

  struct Lane {
    std::vector<Entry> waiting;  // Oldest first.
    std::vector<Entry> running;
    Duration clock = {};
    std::condition_variable job_added;
  };

  void serve(std::size_t lane_index);
  [[nodiscard]] bool holds_locked(const Account& account, const Job* job) const;

  const std::size_t threads_per_lane_;
  mutable std::mutex mutex_;  // Guards the lanes, the accounts and is_stopping_.
  std::condition_variable job_ended_;
  std::array<Lane, 2> lanes_;
  bool is_stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace huff::service
