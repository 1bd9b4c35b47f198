#include "net/pool.hpp"

#include <malloc.h>
#include <pthread.h>

#include <algorithm>
#include <ctime>

namespace huff::service {
namespace {

// The clock also creeps ahead, at this fraction of the pace at which accounts rise. Otherwise a
// flood of new requests would hold it still, and no long one would get another turn.
constexpr int kCreepDivisor = 4;

// Faulting the memory in again takes some milliseconds, which is little beside this pause.
constexpr std::chrono::seconds kIdleTime{1};

constexpr std::array kThreadNames = {"huffd-short", "huffd-slow"};

std::size_t lane_for(api::Work cost) { return cost == api::Work::slow ? 1 : 0; }

std::int64_t thread_cpu_nanoseconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * std::int64_t{1'000'000'000} + time.tv_nsec;
}

}  // namespace

void Pool::Account::charge(const std::function<void()>& work) {
  const std::int64_t before = thread_cpu_nanoseconds();
  work();
  cpu_nanoseconds += thread_cpu_nanoseconds() - before;
}

Pool::Pool(std::size_t threads_per_lane) : threads_per_lane_(threads_per_lane) {
  try {
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
      lanes_[index].running.reserve(threads_per_lane);
      for (std::size_t i = 0; i < threads_per_lane; ++i) {
        threads_.emplace_back(&Pool::serve, this, index);
      }
    }
  } catch (...) {
    stop();
    throw;
  }
}

void Pool::stop() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  for (Lane& lane : lanes_) {
    lane.job_added.notify_all();
  }
  for (std::thread& thread : threads_) {
    thread.join();
  }
  threads_.clear();
}

void Pool::submit(Account& account, api::Work cost, Job& job) {
  const std::size_t index = lane_for(cost);
  Lane& lane = lanes_[index];
  {
    const std::lock_guard lock(mutex_);
    account.used[index] = std::max(account.used[index], lane.clock);
    lane.waiting.push_back({&account, &job});
  }
  lane.job_added.notify_one();
}

void Pool::begin_elsewhere(Account& account, const Job& job) {
  const std::lock_guard lock(mutex_);
  account.elsewhere = &job;
}

void Pool::end_elsewhere(Account& account) {
  const std::lock_guard lock(mutex_);
  account.elsewhere = nullptr;
  account.on_job_end();
  job_ended_.notify_all();
}

void Pool::withdraw(const Account& account, const Job* job) {
  const std::lock_guard lock(mutex_);
  for (Lane& lane : lanes_) {
    std::erase_if(lane.waiting, [&](const Entry& entry) { return entry.is(account, job); });
  }
}

bool Pool::holds(const Account& account, const Job* job) const {
  const std::lock_guard lock(mutex_);
  return holds_locked(account, job);
}

void Pool::await_end(const Account& account, const Job* job) {
  std::unique_lock lock(mutex_);
  job_ended_.wait(lock, [&] { return !holds_locked(account, job); });
}

std::size_t Pool::threads_left_for(const Account& account, api::Work cost) const {
  const Lane& lane = lanes_[lane_for(cost)];
  const auto is_of_another = [&](const Entry& entry) { return entry.account != &account; };
  const std::lock_guard lock(mutex_);
  const std::size_t others =
      std::count_if(lane.waiting.begin(), lane.waiting.end(), is_of_another) +
      std::count_if(lane.running.begin(), lane.running.end(), is_of_another);
  return threads_per_lane_ - std::min(threads_per_lane_, others);
}

void Pool::serve(std::size_t lane_index) {
  pthread_setname_np(pthread_self(), kThreadNames[lane_index]);
  Lane& lane = lanes_[lane_index];
  const auto used_by = [&](const Entry& entry) { return entry.account->used[lane_index]; };
  const auto is_needed = [&] { return is_stopping_ || !lane.waiting.empty(); };
  std::unique_lock lock(mutex_);
  for (;;) {
    if (!lane.job_added.wait_for(lock, kIdleTime, is_needed)) {
      lock.unlock();
      release_working_memory();
      malloc_trim(0);
      lock.lock();
      lane.job_added.wait(lock, is_needed);
    }
    if (is_stopping_) {
      return;
    }
    const auto lowest = std::min_element(
        lane.waiting.begin(), lane.waiting.end(),
        [&](const Entry& left, const Entry& right) { return used_by(left) < used_by(right); });
    const Entry entry = *lowest;
    lane.waiting.erase(lowest);
    lane.running.push_back(entry);
    lane.clock = std::max(lane.clock, used_by(entry));

    lock.unlock();
    const auto started = std::chrono::steady_clock::now();
    entry.account->charge([&] { entry.job->run(); });
    const Duration duration = std::chrono::steady_clock::now() - started;
    lock.lock();

    entry.account->used[lane_index] += duration;
    lane.clock +=
        duration / (kCreepDivisor * (std::ssize(lane.waiting) + std::ssize(lane.running)));
    // Its owner may have submitted the job anew, so only one entry goes.
    lane.running.erase(
        std::find_if(lane.running.begin(), lane.running.end(),
                     [&](const Entry& other) { return other.is(*entry.account, entry.job); }));
    entry.account->on_job_end();
    job_ended_.notify_all();
  }
}

bool Pool::holds_locked(const Account& account, const Job* job) const {
  if (account.elsewhere != nullptr && (job == nullptr || job == account.elsewhere)) {
    return true;
  }
  const auto matches = [&](const Entry& entry) { return entry.is(account, job); };
  return std::any_of(lanes_.begin(), lanes_.end(), [&](const Lane& lane) {
    return std::any_of(lane.running.begin(), lane.running.end(), matches) ||
           std::any_of(lane.waiting.begin(), lane.waiting.end(), matches);
  });
}

}  // namespace huff::service
