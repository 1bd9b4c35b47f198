#pragma once

#include <chrono>
#include <exception>
#include <functional>
#include <memory>

#include <api/work.hpp>

#include "net/asio.hpp"
#include "net/pool.hpp"

namespace huff::service {

// One request's use of the pool. It brings two kinds of job there: the request's own turns, and the
// segments that a native coder hands to it as its executor. No thread ever blocks for either: the
// request's coroutine waits on its event loop. A request that needs neither pays nothing.
class Tenant final : public api::Runner {
 public:
  // Is asked on the event loop during a wait, at least once in kLookInterval.
  using IsAbandoned = std::function<bool()>;
  static constexpr std::chrono::milliseconds kLookInterval{20};

  Tenant(Pool& pool, const LoopExecutor& loop) : pool_(pool), loop_(loop) {}
  Tenant(const Tenant&) = delete;
  Tenant& operator=(const Tenant&) = delete;
  ~Tenant() override;

  // Runs `turn` on the pool. Once the request is abandoned it leaves, and `turn` may not have run.
  Task<> take_turn(api::Work cost, const std::function<void()>& turn,
                   const IsAbandoned& is_abandoned);

  // Runs `turn` on the event loop, and counts its CPU time.
  void take_turn_here(const std::function<void()>& turn) { account_.charge(turn); }
  // Of the turns and segments that have ended, on whichever thread.
  [[nodiscard]] std::chrono::nanoseconds cpu_time() const {
    return std::chrono::nanoseconds(account_.cpu_nanoseconds);
  }

  // Whether the request can do nothing more until await_segment() has returned.
  [[nodiscard]] bool is_blocked() const { return awaited_ != nullptr; }
  Task<> await_segment(const IsAbandoned& is_abandoned);

  [[nodiscard]] bool has_jobs() const { return gate_ && pool_.holds(account_); }
  // Drops the jobs that have not begun, and waits for the others. The coder must then be destroyed.
  Task<> leave();

  unsigned max_jobs(const Work& work) override;
  void submit(Job& job) override;
  void wait(Job& job) override { awaited_ = &job; }
  void cancel(Job& job) noexcept override;
  Resume pause() override;

 private:
  struct Turn final : Job {
    void execute() noexcept override;

    const std::function<void()>* body = nullptr;
    api::Work cost = api::Work::brief;  // Of the thread that the request is on.
    std::exception_ptr error;
  };

  void open_gate();
  void enqueue(api::Work cost, Job& job);
  Task<> await_job(const Job& job, const IsAbandoned& is_abandoned);
  Task<> await_news();

  Pool& pool_;
  const LoopExecutor loop_;
  Pool::Account account_;
  Turn turn_;
  Turn pause_;  // Stands for what a pause waits for, and never runs.
  const Job* awaited_ = nullptr;
  // The end of a job cancels the wait on it. Null until the first job.
  std::shared_ptr<Timer> gate_;
};

}  // namespace huff::service
