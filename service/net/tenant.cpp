#include "net/tenant.hpp"

#include <algorithm>
#include <utility>

#include <boost/asio/post.hpp>

namespace huff::service {
namespace {

// A smaller segment is not worth the copies that it takes to reach another thread.
constexpr std::size_t kLeastSharedBytes = std::size_t{512} << 10;

api::Work cost_of(const Executor::Work& work) {
  return work.level ? api::encoding_work(Format::native, *work.level, work.content_bytes)
                    : api::decoding_work(work.content_bytes);
}

}  // namespace

Tenant::~Tenant() {
  if (gate_) {
    pool_.withdraw(account_);
    pool_.await_end(account_);
  }
}

Task<> Tenant::take_turn(api::Work cost, const std::function<void()>& turn,
                         const IsAbandoned& is_abandoned) {
  turn_.body = &turn;
  turn_.cost = cost;
  enqueue(cost, turn_);
  co_await await_job(turn_, is_abandoned);
  turn_.cost = api::Work::brief;
  if (turn_.error) {
    std::rethrow_exception(std::exchange(turn_.error, nullptr));
  }
}

Task<> Tenant::await_segment(const IsAbandoned& is_abandoned) {
  return await_job(*std::exchange(awaited_, nullptr), is_abandoned);
}

Task<> Tenant::leave() {
  // A turn that is still running may add jobs.
  for (pool_.withdraw(account_); has_jobs(); pool_.withdraw(account_)) {
    co_await await_news();
  }
  awaited_ = nullptr;
}

// A segment goes to the pool if it is too long for the request's present thread, or if that gains a
// core. One job more than there are threads keeps them all busy while the request reads on.
unsigned Tenant::max_jobs(const Work& work) {
  const api::Work cost = cost_of(work);
  const bool fits_here = cost <= turn_.cost;
  if (fits_here && (turn_.cost == api::Work::brief || work.content_bytes < kLeastSharedBytes)) {
    return 0;
  }
  const std::size_t threads = pool_.threads_left_for(account_, cost);
  if (threads > 1) {
    return threads + 1;
  }
  return fits_here ? 0 : 1;
}

void Tenant::submit(Job& job) { enqueue(cost_of(job.work()), job); }

void Tenant::cancel(Job& job) noexcept {
  pool_.withdraw(account_, &job);
  pool_.await_end(account_, &job);
}

Tenant::Resume Tenant::pause() {
  open_gate();
  pool_.begin_elsewhere(account_, pause_);
  awaited_ = &pause_;
  return [this] { pool_.end_elsewhere(account_); };
}

void Tenant::Turn::execute() noexcept {
  try {
    (*body)();
  } catch (...) {
    error = std::current_exception();
  }
}

void Tenant::open_gate() {
  if (!gate_) {
    gate_ = std::make_shared<Timer>(loop_);
    account_.on_job_end = [loop = loop_, gate = std::weak_ptr(gate_)] {
      asio::post(loop, [gate] {
        if (const auto timer = gate.lock()) {
          timer->cancel();
        }
      });
    };
  }
}

void Tenant::enqueue(api::Work cost, Job& job) {
  open_gate();
  pool_.submit(account_, cost, job);
}

Task<> Tenant::await_job(const Job& job, const IsAbandoned& is_abandoned) {
  while (pool_.holds(account_, &job)) {
    co_await await_news();
    if (is_abandoned()) {
      co_await leave();
    }
  }
}

// No news is lost: it comes through the loop, which runs nothing between the caller's look at the
// pool and the start of this wait.
Task<> Tenant::await_news() {
  gate_->expires_after(kLookInterval);
  co_await gate_->async_wait(kAwaitError);
}

}  // namespace huff::service
