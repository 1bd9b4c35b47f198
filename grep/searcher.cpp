// The searcher's own thread reads chunks, any thread searches one, and its own thread then collates
// them in order. The queue runs on from one input to the next, so small files share the threads
// too.
#include <algorithm>
#include <exception>
#include <list>

#include <huff/cpu.hpp>
#include <huff/executor.hpp>

#include <grep/searcher.hpp>

#include "collator.hpp"
#include "engine/threads.hpp"
#include "feed.hpp"

namespace huff::grep {
namespace {

struct Job final : Executor::Job {
  Job(const Matcher& its_matcher, const SearchOptions& its_options)
      : matcher(its_matcher), options(its_options) {}

  void execute() noexcept override {
    try {
      chunk.search(matcher, options.withholds_binary);
    } catch (...) {
      error = std::current_exception();
    }
  }

  using Executor::Job::prepare;

  const Matcher& matcher;
  const SearchOptions& options;
  Chunk chunk;
  std::exception_ptr error;
  // The first chunk of an input has its name and its part.
  std::optional<std::pair<std::string, Part>> begins;
  Input::Holds holds = Input::Holds::anything;
  bool is_last = false;
};

}  // namespace

struct Searcher::State {
  State(const Matcher& its_matcher, const SearchOptions& its_options, Receiver& its_receiver)
      : matcher(its_matcher), options(its_options), receiver(its_receiver) {
    if (executor == nullptr) {
      own_threads =
          make_threads(options.decode.threads == 0 ? usable_cpus() : options.decode.threads);
      executor = own_threads.get();
    }
  }

  ~State() {
    for (auto job = jobs.rbegin(); job != jobs.rend(); ++job) {
      if (!job->is_done()) {
        executor->cancel(*job);
      }
    }
  }

  [[nodiscard]] bool has_enough() const {
    return selected_lines >= options.max_lines && (!collator || collator->is_done());
  }

  void read_chunk() {
    if (idle.empty()) {
      idle.emplace_back(matcher, options);
    }
    jobs.splice(jobs.end(), idle, idle.begin());
    Job& job = jobs.back();
    job.chunk.clear();
    job.begins.reset();
    job.is_last = true;
    // The input that is being collated is the one being read, if no other's end is under way.
    const bool is_needless = has_enough() || (open_inputs == 1 && collator && collator->is_done());
    try {
      if (!feed) {
        job.begins.emplace(input->name(), part);
        job.holds = input->holds();
        feed = is_needless ? nullptr : open_feed(input, options.decode, part.stretch);
      }
      job.is_last = is_needless || !feed->next(job.chunk);
    } catch (const std::exception& error) {
      job.chunk.trouble = {error.what()};
    }
    if (job.is_last) {
      feed.reset();
      input.reset();
    }
    start(job);
  }

  // A chunk that is not worth handing over is searched here, and still waits for its turn.
  void start(Job& job) {
    job.prepare({job.chunk.content_bytes(), std::nullopt});
    const unsigned allowed_jobs = executor != nullptr ? executor->max_jobs(job.work()) : 0;
    if (allowed_jobs == 0) {
      job.run();
    } else {
      max_jobs = allowed_jobs;
      executor->submit(job);
    }
  }

  void deliver_oldest() {
    Job& job = jobs.front();
    if (!job.is_done()) {
      executor->wait(job);
      if (!job.is_done()) {
        return;
      }
    }
    if (job.error) {
      std::rethrow_exception(job.error);
    }
    const bool is_needless = has_enough() || (!job.begins && collator->is_done());
    if (job.chunk.is_paused() && !is_needless) {
      for (Job& each : jobs) {
        if (each.is_done() && each.chunk.is_paused()) {
          start(each);
        }
      }
      return;
    }
    if (job.begins) {
      auto& [name, its_part] = *job.begins;
      its_part.max_lines = std::min(its_part.max_lines, options.max_lines - selected_lines);
      if (collator) {
        collator->go_on_with(its_part);
      } else {
        receiver.begin(name);
        collator.emplace(matcher, options, its_part, job.holds, receiver);
      }
    }
    if (!collator->is_done()) {
      collator->take(job.chunk);
    }
    if (job.is_last) {
      const Outcome outcome = collator->finish();
      if (!options.joins_inputs) {
        collator.reset();
      }
      --open_inputs;
      selected_lines += outcome.selected_lines;
      troubled_inputs += outcome.has_trouble ? 1 : 0;
      receiver.end(outcome);
    }
    idle.splice(idle.begin(), jobs, jobs.begin());
  }

  const Matcher& matcher;
  const SearchOptions options;
  Receiver& receiver;
  std::unique_ptr<Executor> own_threads;
  Executor* executor = options.decode.executor;

  // What is being read.
  std::shared_ptr<Input> input;
  Part part;
  std::unique_ptr<Feed> feed;

  std::list<Job> jobs;  // Oldest first.
  std::list<Job> idle;  // Kept for their buffers.
  std::size_t max_jobs = 1;
  std::size_t open_inputs = 0;  // Added, and not yet ended.

  std::optional<Collator> collator;
  std::uint64_t selected_lines = 0;
  std::uint64_t troubled_inputs = 0;
};

Searcher::Searcher(const Matcher& matcher, const SearchOptions& options, Receiver& receiver)
    : state_(std::make_unique<State>(matcher, options, receiver)) {}

Searcher::~Searcher() = default;

void Searcher::add(std::shared_ptr<Input> input, const Part& part) {
  state_->input = std::move(input);
  state_->part = part;
  ++state_->open_inputs;
}

bool Searcher::step() {
  const std::list<Job>& jobs = state_->jobs;
  if (!jobs.empty() && (jobs.front().is_done() || jobs.size() >= state_->max_jobs)) {
    state_->deliver_oldest();
    return false;
  }
  if (state_->input) {
    state_->read_chunk();
    return false;
  }
  return true;
}

bool Searcher::finish() {
  if (step() && !state_->jobs.empty()) {
    state_->deliver_oldest();
  }
  return state_->open_inputs == 0;
}

std::uint64_t Searcher::selected_lines() const { return state_->selected_lines; }
std::uint64_t Searcher::troubled_inputs() const { return state_->troubled_inputs; }
bool Searcher::has_enough() const { return state_->has_enough(); }

}  // namespace huff::grep
