#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>

namespace huff {

// Runs jobs on several threads and gives them back in order. Its owner keeps each job's data in one
// of a fixed ring of slots, which bounds the memory however slowly results are taken.
//
// The owner is one of the threads: it runs jobs while it waits. So all works as before, only
// slower, where no other thread can start. The others start once there is a second job, and end
// with this object: nothing outlives a call, and nothing is left for a fork to break.
class OrderedJobs {
 public:
  // How many threads the option `threads` stands for.
  static unsigned thread_count(unsigned threads);

  // `run` gets a slot's number. In the child of a fork it may be repeated for a job.
  OrderedJobs(unsigned threads, std::function<void(std::size_t slot)> run);
  OrderedJobs(const OrderedJobs&) = delete;
  OrderedJobs& operator=(const OrderedJobs&) = delete;
  // Waits for the jobs that are running, and drops those that are not.
  ~OrderedJobs();

  static constexpr std::size_t slots_for(unsigned threads) { return kSlotsPerThread * threads; }

  [[nodiscard]] bool is_empty() const { return taken_ == submitted_; }
  [[nodiscard]] bool is_full() const { return submitted_ - taken_ == slots_; }
  // Whether to take the oldest job before going on: it is done, or no slot is free.
  [[nodiscard]] bool is_due();

  // The slot to fill next, unless is_full().
  [[nodiscard]] std::size_t open_slot() const { return submitted_ % slots_; }
  void submit();

  struct Result {
    std::size_t slot;
    std::exception_ptr error;  // What `run` threw.
  };
  // Waits for the oldest job, and frees its slot.
  Result take_oldest();

 private:
  // One that runs, one that the owner fills or empties, and two that wait: with only one, workers
  // run dry while the owner is busy with a job of its own.
  static constexpr std::size_t kSlotsPerThread = 4;

  struct Crew;
  Crew& crew();
  void start_worker(Crew& crew);

  unsigned threads_;
  const std::size_t slots_;
  const std::function<void(std::size_t)> run_;
  std::uint64_t submitted_ = 0;
  std::uint64_t taken_ = 0;
  std::unique_ptr<Crew> crew_;
};

}  // namespace huff
