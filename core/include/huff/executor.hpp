#pragma once

#include <atomic>
#include <cstddef>
#include <optional>

namespace huff {

// Lends threads to a native coder, which hands it each segment as a job. The coder calls it only
// from within its own calls and its destructor. It must outlive the coder.
class Executor {
 public:
  // What a job has to do, from which to estimate how long it takes.
  struct Work {
    std::size_t content_bytes = 0;  // Of the original.
    std::optional<int> level;       // Unset for decoding.
  };

  class Job {
   public:
    // Call it once, on any thread. The coder may reuse or destroy the job before the call returns.
    void run() noexcept {
      execute();
      is_done_.store(true, std::memory_order_release);
    }
    [[nodiscard]] bool is_done() const { return is_done_.load(std::memory_order_acquire); }
    [[nodiscard]] const Work& work() const { return work_; }

   protected:
    ~Job() = default;
    void prepare(const Work& work) {
      work_ = work;
      is_done_.store(false, std::memory_order_relaxed);
    }

   private:
    virtual void execute() noexcept = 0;

    Work work_;
    std::atomic<bool> is_done_ = false;
  };

  virtual ~Executor() = default;

  // How many jobs the coder may have under way, asked before each one. At that number it takes no
  // more input. With 0 it does the work within its own call, unless earlier jobs are under way.
  [[nodiscard]] virtual unsigned max_jobs(const Work& work) = 0;

  // Has `job` run soon.
  virtual void submit(Job& job) = 0;

  // The coder cannot go on until `job` is done. Either block until then, or return at once: the
  // coder's call then returns 0 or false, and is to be repeated once the job has run.
  virtual void wait(Job& job) = 0;

  // The coder is being destroyed, and `job` was not done. Drop it, or wait for it if it is running.
  // To avoid that wait, destroy a coder only when none of its jobs is running.
  virtual void cancel(Job& job) noexcept = 0;
};

// Frees the working memory that the calling thread keeps from one call or job to the next. For a
// thread that has nothing to do: its next call is a little slower.
void release_working_memory() noexcept;

}  // namespace huff
