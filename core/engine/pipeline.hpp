#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <list>
#include <memory>
#include <optional>
#include <utility>

#include <huff/executor.hpp>

#include "engine/held_bytes.hpp"
#include "engine/reservation.hpp"
#include "engine/threads.hpp"

// Carries a coder's tasks from their input to the sink, in their order. A task runs in one of
// three ways:
// - Within the coder's call, straight from the caller's input into the sink. That is the way
//   without an executor, and for work that the executor declines.
// - On the library's own threads, between buffers in plain memory.
// - On the caller's executor, between spools. Only the job's thread then needs the memory for a
//   whole segment, however many coders are waiting.
//
// A Task has these members:
//   Executor::Work work;
//   std::size_t input_bytes, max_output_bytes;
//   Byte* place;  Null, or where the sink's next reservation will be when this task's turn comes.
//   void run(Workspace&, Bytes in, Byte* out, std::size_t& output_bytes);
//       On any thread, and again in the child of a fork. `in` may go on after the task's input.
//       If it throws, the first `output_bytes` are still written.
//   void seal(Byte* out);
//       On the coder's thread, in order, just before the output is written. Between spools, `out`
//       has only the first Sink::kMaxReserveBytes.
//   void follow(Sink&);
//       On the coder's thread, once all of the output is written. It may append more.
namespace huff {

// Whether the caller keeps all input in place until the coder is gone, which spares a copy.
enum class Input { passing, lasting };

template <typename Task>
class Pipeline {
 public:
  Pipeline(Executor* executor, unsigned threads, SpoolAllowance* spool, Input input)
      : own_threads_(executor == nullptr && threads != 1 ? make_threads(threads) : nullptr),
        executor_(own_threads_ ? own_threads_.get() : executor),
        spool_(own_threads_ ? nullptr : spool),
        input_(input),
        held_(spool_) {}
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  ~Pipeline() {
    // Newest first, so that none starts while an older one is awaited.
    for (auto job = jobs_.rbegin(); job != jobs_.rend(); ++job) {
      if (!job->is_done()) {
        executor_->cancel(*job);
      }
    }
  }

  [[nodiscard]] bool has_executor() const { return executor_ != nullptr; }
  [[nodiscard]] bool has_jobs() const { return !jobs_.empty(); }
  // Whether to call write_oldest() before taking more input.
  [[nodiscard]] bool is_due() const {
    return has_jobs() && (jobs_.size() >= max_jobs_ || jobs_.front().is_done());
  }

  // The start of the next task's input.
  HeldBytes& held() { return held_; }

  // The task's input is what is held, and then the start of `in`.
  void submit(Task& task, Bytes in, Sink& out) {
    const Bytes last = in.first(task.input_bytes - held_.size());
    max_jobs_ = has_executor() ? executor_->max_jobs(task.work) : 0;
    if (max_jobs_ == 0 && !has_jobs()) {
      run_now(task, held_.size() == 0 ? in : last, out);
      return;
    }
    if (idle_.empty()) {
      idle_.emplace_front(spool_);
    }
    const bool is_borrowed = input_ == Input::lasting && held_.size() == 0;
    if (!is_borrowed) {
      held_.append(last, task.input_bytes);
    }
    idle_.front().load(task, held_, is_borrowed ? in : Bytes());
    executor_->submit(idle_.front());
    jobs_.splice(jobs_.end(), idle_, idle_.begin());
  }

  // Waits for the oldest job that has output, and writes that, or 1 MiB of it from a spool. Throws
  // what a job threw. Returns false if there is no job, or the executor does not wait.
  bool write_oldest(Sink& out) {
    for (bool has_output = false; !has_output;) {
      if (!has_jobs()) {
        return false;
      }
      Job& job = jobs_.front();
      if (!job.is_done()) {
        executor_->wait(job);
        if (!job.is_done()) {
          return false;
        }
      }
      has_output = job.output_bytes != 0;
      if (job.write(out)) {
        idle_.splice(idle_.begin(), jobs_, jobs_.begin());
      }
    }
    return true;
  }

 private:
  struct Job final : Executor::Job {
    explicit Job(SpoolAllowance* allowance) : spool(allowance), held(allowance) {}

    // Takes what `from` holds. Allocates here, so that a fork never finds that half done.
    void load(const Task& next, HeldBytes& from, Bytes borrowed) {
      task.emplace(next);
      std::swap(held, from);
      in = borrowed;
      written_bytes = 0;
      if (spool != nullptr) {
        held.move_to_spool();
      }
      if (task->place == nullptr && spool != nullptr) {
        spooled.emplace(spool, Spool::Limit::store);
      } else if (task->place == nullptr && memory_bytes < task->max_output_bytes) {
        memory.reset();
        memory = std::make_unique_for_overwrite<Byte[]>(task->max_output_bytes);
        memory_bytes = task->max_output_bytes;
      }
      prepare(task->work);
    }

    [[nodiscard]] Byte* output() const { return task->place ? task->place : memory.get(); }

    void execute() noexcept override {
      try {
        Workspace& workspace = Workspace::of_thread();
        held.gather(workspace, in, [&](Bytes whole) {
          const Buffer buffer(workspace, spooled ? task->max_output_bytes : 0);
          error =
              attempt(*task, workspace, whole, spooled ? buffer.data() : output(), output_bytes);
          if (spooled) {
            spooled->append(std::as_bytes(std::span(buffer.data(), output_bytes)));
          }
        });
      } catch (...) {
        output_bytes = 0;
        error = std::current_exception();
      }
    }

    // Returns whether all of the output is written.
    bool write(Sink& out) {
      constexpr std::size_t kCallBytes = std::size_t{1} << 20;
      const std::size_t end_bytes =
          spooled ? std::min(output_bytes, written_bytes + kCallBytes) : output_bytes;
      while (written_bytes < end_bytes) {
        written_bytes += spooled ? write_from_spool(out) : write_from_memory(out);
      }
      if (written_bytes < output_bytes) {
        return false;
      }
      if (error) {
        std::rethrow_exception(error);
      }
      task->follow(out);
      held.clear();
      spooled.reset();
      return true;
    }

    std::size_t write_from_spool(Sink& out) {
      const std::size_t size_bytes = std::min(output_bytes - written_bytes, Sink::kMaxReserveBytes);
      auto* const reserved = reinterpret_cast<Byte*>(out.reserve(size_bytes));
      copy_from(*spooled, written_bytes, {reserved, size_bytes});
      if (written_bytes == 0) {
        task->seal(reserved);
      }
      out.commit(size_bytes);
      return size_bytes;
    }

    std::size_t write_from_memory(Sink& out) {
      task->seal(output());
      if (task->place != nullptr) {
        out.reserve(output_bytes);
        out.commit(output_bytes);
      } else {
        out.append_large(std::as_bytes(std::span(output(), output_bytes)));
      }
      return output_bytes;
    }

    SpoolAllowance* const spool;
    std::optional<Task> task;
    // The input is one of these two.
    HeldBytes held;
    Bytes in;
    // The output lies in one of these two, or in the task's place.
    std::optional<Spool> spooled;
    std::unique_ptr<Byte[]> memory;
    std::size_t memory_bytes = 0;
    std::size_t output_bytes = 0;
    std::size_t written_bytes = 0;
    std::exception_ptr error;
  };

  static std::exception_ptr attempt(Task& task, Workspace& workspace, Bytes in, Byte* out,
                                    std::size_t& output_bytes) {
    output_bytes = 0;
    try {
      task.run(workspace, in, out, output_bytes);
      return nullptr;
    } catch (const std::exception&) {
      return std::current_exception();
    }
  }

  void run_now(Task& task, Bytes last, Sink& out) {
    Workspace& workspace = Workspace::of_thread();
    held_.gather(workspace, last, [&](Bytes in) {
      Reservation reservation(workspace, out, task.max_output_bytes);
      std::size_t output_bytes = 0;
      const auto error = attempt(task, workspace, in, reservation.data(), output_bytes);
      if (output_bytes != 0) {
        task.seal(reservation.data());
        reservation.commit(output_bytes);
      }
      if (error) {
        std::rethrow_exception(error);
      }
    });
    task.follow(out);
    held_.clear();
  }

  const std::unique_ptr<Executor> own_threads_;
  Executor* const executor_;
  SpoolAllowance* const spool_;
  const Input input_;
  HeldBytes held_;
  std::list<Job> jobs_;  // Under way, oldest first.
  std::list<Job> idle_;  // Kept for their buffers.
  std::size_t max_jobs_ = 0;
};

}  // namespace huff
