// The coder's own thread is one of the threads: it runs jobs while it waits. So all works, only
// slower, where no other thread can start. The others start once there is a second job, and end
// with the coder: nothing outlives a call, and nothing is left for a fork to break.
#include "engine/threads.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>
#include <unordered_map>
#include <utility>
#include <vector>

#include "support/usable_cpus.hpp"

namespace huff {
namespace {

using Job = Executor::Job;
using Lock = std::unique_lock<std::mutex>;

// Far beyond what the coder's own thread can feed.
constexpr unsigned kMaxThreads = 256;

// A job of up to this size is not worth handing to another thread.
constexpr std::size_t kMaxUnsharedBytes = std::size_t{64} << 10;
// Above this size a segment is a large one, whose buffers count.
constexpr std::size_t kMaxSmallBytes = std::size_t{1} << 20;
// A thread's workspace and its two jobs, for each byte of a large segment.
constexpr unsigned kThreadBytesPerByte = 12;

// Threads that start meanwhile leave the program's signals to the program's own threads.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t blocked;
    sigfillset(&blocked);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) {
      sigdelset(&blocked, fault);
    }
    pthread_sigmask(SIG_BLOCK, &blocked, &before_);
  }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

// All that the threads share.
struct Crew {
  // A thread prefers a job that it ran last, whose buffers are still in its cache. Writing to those
  // of another core can cost as much as decoding does.
  void run_next(Lock& lock) {
    const std::thread::id self = std::this_thread::get_id();
    auto choice = std::ranges::find(waiting, self, [&](Job* job) { return last_runners.at(job); });
    choice = choice == waiting.end() ? waiting.begin() : choice;
    Job* const job = *choice;
    waiting.erase(choice);
    last_runners.at(job) = self;
    lock.unlock();
    job->run();
    lock.lock();
    job_done.notify_one();
  }

  void work() {
    for (Lock lock(mutex); !is_stopping;) {
      if (waiting.empty()) {
        job_added.wait(lock);
      } else {
        run_next(lock);
      }
    }
  }

  void add(Job* job) {
    const Lock lock(mutex);
    last_runners.try_emplace(job);
    waiting.push_back(job);
  }

  const pid_t process = getpid();
  std::vector<std::thread> workers;

  std::mutex mutex;  // Guards the rest.
  std::condition_variable job_added;
  std::condition_variable job_done;
  std::vector<Job*> waiting;  // Those that no thread has begun, oldest first.
  std::unordered_map<const Job*, std::thread::id> last_runners;
  bool is_stopping = false;
};

class Threads final : public Executor {
 public:
  Threads(unsigned threads, bool heeds_memory) : threads_(threads), heeds_memory_(heeds_memory) {}
  Threads(const Threads&) = delete;
  Threads& operator=(const Threads&) = delete;

  ~Threads() override {
    submitted_.clear();  // The coder has destroyed its jobs, so crew() must not start them again.
    Crew& all = crew();
    {
      const Lock lock(all.mutex);
      all.is_stopping = true;
    }
    all.job_added.notify_all();
    for (std::thread& worker : all.workers) {
      worker.join();
    }
  }

  // For each thread one job runs, one is filled or emptied, and two wait: with only one, workers
  // run dry while the coder's thread is busy with a job of its own. Large jobs take so much longer
  // to run than to fill that half as many do.
  unsigned max_jobs(const Work& work) override {
    if (work.content_bytes <= kMaxUnsharedBytes) {
      return 0;
    }
    if (work.content_bytes <= kMaxSmallBytes) {
      return 4 * threads_;
    }
    if (heeds_memory_) {
      const std::uint64_t thread_bytes = std::uint64_t{kThreadBytesPerByte} * work.content_bytes;
      threads_ = std::clamp<std::uint64_t>(usable_memory_bytes() / 4 / thread_bytes, 1, threads_);
    }
    return 2 * threads_;
  }

  void submit(Job& job) override {
    Crew& all = crew();
    std::erase(submitted_, &job);
    submitted_.push_back(&job);
    all.add(&job);
    all.job_added.notify_one();
    if (all.workers.size() + 1 < std::min<std::size_t>(threads_, submitted_.size())) {
      const SignalsBlocked blocked;
      try {
        all.workers.emplace_back(&Crew::work, &all);
      } catch (const std::exception&) {
        threads_ = all.workers.size() + 1;
      }
    }
  }

  void wait(Job& job) override {
    Crew& all = crew();
    for (Lock lock(all.mutex); !job.is_done();) {
      if (all.waiting.empty()) {
        all.job_done.wait(lock);
      } else {
        all.run_next(lock);
      }
    }
  }

  void cancel(Job& job) noexcept override {
    Crew& all = crew();
    Lock lock(all.mutex);
    if (std::erase(all.waiting, &job) == 0) {
      all.job_done.wait(lock, [&] { return job.is_done(); });
    }
  }

 private:
  // The child of a fork has none of the workers, and their lock may be held for ever. It abandons
  // them, and starts the jobs that were under way afresh.
  Crew& crew() {
    if (crew_->process != getpid()) {
      [[maybe_unused]] const Crew* const abandoned =
          std::exchange(crew_, std::make_unique<Crew>()).release();
      for (Job* const job : submitted_) {
        if (!job->is_done()) {
          crew_->add(job);
        }
      }
    }
    return *crew_;
  }

  unsigned threads_;
  // Whether to stay within a quarter of the memory, by using fewer threads.
  const bool heeds_memory_;
  std::vector<Job*> submitted_;  // Each once. The coder reuses them, and keeps them to its end.
  std::unique_ptr<Crew> crew_ = std::make_unique<Crew>();
};

}  // namespace

std::unique_ptr<Executor> make_threads(unsigned threads) {
  const unsigned count = std::min(threads == 0 ? usable_cpus() : threads, kMaxThreads);
  return count == 1 ? nullptr : std::make_unique<Threads>(count, threads == 0);
}

}  // namespace huff
