#include "engine/ordered_jobs.hpp"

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

  struct Slot {
    std::optional<std::exception_ptr> outcome;  // Set once its job is done.
    std::thread::id last_runner;
  };

  explicit Crew(const OrderedJobs& jobs) : run(jobs.run_), slots(jobs.slots_) {
    waiting.reserve(slots.size());
    for (std::uint64_t job = jobs.taken_; job < jobs.submitted_; ++job) {
      waiting.push_back(job % slots.size());
    }
  }

  // A thread prefers the slots that it ran last, whose buffers are still in its cache. Writing to
  // those of another core can cost as much as decoding does.
  std::size_t claim() {
    const std::thread::id self = std::this_thread::get_id();
    auto choice = std::find_if(waiting.begin(), waiting.end(),
                               [&](std::size_t slot) { return slots[slot].last_runner == self; });
    choice = choice == waiting.end() ? waiting.begin() : choice;
    const std::size_t slot = *choice;
    waiting.erase(choice);
    slots[slot].last_runner = self;
    return slot;
  }

  void run_next(Lock& lock) {
    const std::size_t slot = claim();
    lock.unlock();
    std::exception_ptr error;
    try {
      run(slot);
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();
    slots[slot].outcome = std::move(error);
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

  const std::function<void(std::size_t)>& run;
  const pid_t process = getpid();
  std::vector<std::thread> workers;

  std::mutex mutex;  // Guards the rest.
  std::condition_variable job_added;
  std::condition_variable job_done;
  std::vector<Slot> slots;
  std::vector<std::size_t> waiting;  // The slots of jobs that no thread has begun, oldest first.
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
  return all.slots[taken_ % slots_].outcome.has_value();
}

void OrderedJobs::submit() {
  Crew& all = crew();
  {
    const Crew::Lock lock(all.mutex);
    all.waiting.push_back(submitted_++ % slots_);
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
  while (!all.slots[slot].outcome) {
    if (!all.waiting.empty()) {
      all.run_next(lock);
    } else {
      all.job_done.wait(lock);
    }
  }
  return {slot, std::exchange(all.slots[slot].outcome, std::nullopt).value_or(nullptr)};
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
