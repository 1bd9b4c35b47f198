#include "support/ordered_jobs.hpp"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "support/usable_cpus.hpp"

namespace huff {
namespace {

// Far beyond what the owner's share of the work can feed.
constexpr unsigned kMaxThreads = 256;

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

}  // namespace

// All that the threads share.
struct OrderedJobs::Crew {
  using Lock = std::unique_lock<std::mutex>;

  explicit Crew(const OrderedJobs& jobs)
      : run(jobs.run_), claimed(jobs.taken_), submitted(jobs.submitted_), outcomes(jobs.slots_) {}

  void run_next(Lock& lock) {
    const std::size_t slot = claimed++ % outcomes.size();
    lock.unlock();
    std::exception_ptr error;
    try {
      run(slot);
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();
    outcomes[slot] = std::move(error);
    job_done.notify_one();
  }

  void work() {
    for (Lock lock(mutex); !is_stopping;) {
      if (claimed < submitted) {
        run_next(lock);
      } else {
        job_added.wait(lock);
      }
    }
  }

  const std::function<void(std::size_t)>& run;
  const pid_t process = getpid();
  std::vector<std::thread> workers;

  std::mutex mutex;  // Guards the rest.
  std::condition_variable job_added;
  std::condition_variable job_done;
  std::uint64_t claimed;
  std::uint64_t submitted;
  std::vector<std::optional<std::exception_ptr>> outcomes;  // By slot, once its job is done.
  bool is_stopping = false;
};

unsigned OrderedJobs::thread_count(unsigned threads) {
  return std::min(threads == 0 ? usable_cpus() : threads, kMaxThreads);
}

OrderedJobs::OrderedJobs(unsigned threads, std::function<void(std::size_t)> run)
    : threads_(threads),
      slots_(slots_for(threads)),
      run_(std::move(run)),
      crew_(std::make_unique<Crew>(*this)) {}

OrderedJobs::~OrderedJobs() {
  Crew& all = crew();
  {
    const Crew::Lock lock(all.mutex);
    all.is_stopping = true;
  }
  all.job_added.notify_all();
  for (std::thread& worker : all.workers) {
    worker.join();
  }
}

bool OrderedJobs::is_due() {
  if (is_empty() || is_full()) {
    return is_full();
  }
  Crew& all = crew();
  const Crew::Lock lock(all.mutex);
  return all.outcomes[taken_ % slots_].has_value();
}

void OrderedJobs::submit() {
  Crew& all = crew();
  {
    const Crew::Lock lock(all.mutex);
    all.submitted = ++submitted_;
  }
  all.job_added.notify_one();
  if (all.workers.size() + 1 < std::min<std::uint64_t>(threads_, submitted_ - taken_)) {
    start_worker(all);
  }
}

OrderedJobs::Result OrderedJobs::take_oldest() {
  Crew& all = crew();
  const std::size_t slot = taken_++ % slots_;
  Crew::Lock lock(all.mutex);
  while (!all.outcomes[slot]) {
    if (all.claimed < all.submitted) {
      all.run_next(lock);
    } else {
      all.job_done.wait(lock);
    }
  }
  return {slot, std::exchange(all.outcomes[slot], std::nullopt).value_or(nullptr)};
}

// The child of a fork has none of the workers, and their lock may be held for ever. It abandons
// them, and starts the jobs that were under way afresh.
OrderedJobs::Crew& OrderedJobs::crew() {
  if (crew_->process != getpid()) {
    [[maybe_unused]] const Crew* const abandoned =
        std::exchange(crew_, std::make_unique<Crew>(*this)).release();
  }
  return *crew_;
}

void OrderedJobs::start_worker(Crew& crew) {
  const SignalsBlocked blocked;
  try {
    crew.workers.emplace_back(&Crew::work, &crew);
  } catch (const std::exception&) {
    threads_ = crew.workers.size() + 1;
  }
}

}  // namespace huff
