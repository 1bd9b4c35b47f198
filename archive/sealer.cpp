#include "sealer.hpp"

#include <algorithm>

#include <huff/executor.hpp>

#include "archive_folder.hpp"

namespace huff::archive {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// Sealing is behind once the queue holds this many full journals, and at least kMinBacklogBytes.
constexpr std::uint64_t kBacklogJournals = 16;
constexpr std::uint64_t kMinBacklogBytes = std::uint64_t{256} << 20;
// An abandoned journal can be read, so sweeps need not be prompt. After a sweep, pause for
// kPausePerSweep times its duration, so that many archives or a slow disk cost no larger share.
constexpr int kPausePerSweep = 100;
constexpr Clock::duration kMaxPause = 1h;

struct Cancelled : std::exception {};

}  // namespace

void Sealer::start() {
  for (unsigned count = std::max(ledger_.options.sealing_threads, 1U); count != 0; --count) {
    threads_.emplace_back([this] { seal_journals(); });
  }
  threads_.emplace_back([this] { sweep_from_time_to_time(); });
}

bool Sealer::wait_until_idle(Clock::time_point deadline) {
  std::unique_lock lock(ledger_.mutex);
  return has_changed_.wait_until(lock, deadline, [&] {
    return is_cancelled_ || (has_swept_ && ledger_.counters.waiting_journals == 0);
  });
}

void Sealer::stop() {
  std::unique_lock lock(ledger_.mutex);
  is_cancelled_ = true;
  has_changed_.notify_all();
  std::vector<std::thread> threads = std::move(threads_);
  lock.unlock();
  for (std::thread& thread : threads) {
    thread.join();
  }
  std::deque<Journal> left;  // Closing them frees their locks.
  const std::scoped_lock again(ledger_.mutex);
  left.swap(queue_);
}

void Sealer::add(Journal journal) {
  queue_.push_back(std::move(journal));
  queued_bytes_ += queue_.back().original_bytes();
  ++ledger_.counters.waiting_journals;
  has_changed_.notify_all();
}

bool Sealer::is_behind() const {
  return queue_.size() > ledger_.options.max_open_archives ||
         (queued_bytes_ > kMinBacklogBytes &&
          queued_bytes_ / kBacklogJournals > ledger_.options.roll_size_bytes);
}

void Sealer::seal_journals() {
  const auto has_work = [&] { return is_cancelled_ || !queue_.empty(); };
  for (std::unique_lock lock(ledger_.mutex);; lock.lock()) {
    if (!has_changed_.wait_for(lock, 1s, has_work)) {
      lock.unlock();
      release_working_memory();
      lock.lock();
      has_changed_.wait(lock, has_work);
    }
    if (is_cancelled_) {
      return;
    }
    Journal journal = std::move(queue_.front());
    queue_.pop_front();
    queued_bytes_ -= journal.original_bytes();
    lock.unlock();
    seal(std::move(journal));
  }
}

void Sealer::seal(Journal journal) {
  const Clock::time_point start = Clock::now();
  const std::uint64_t original_bytes = journal.original_bytes();
  const std::uint64_t stored_bytes = journal.stored_bytes();
  const bool is_adopted = journal.is_adopted();
  Journal::Sealing sealing;
  guarded(&Counters::failed_sealings, [&] {
    // It is closed, and so unlocked, before anybody hears that this is over.
    sealing = Journal(std::move(journal)).seal(ledger_.options.level, [&] {
      if (is_cancelled_) {
        throw Cancelled();
      }
    });
    if (!sealing.damaged.empty()) {
      ledger_.options.warn(
          "a journal was damaged; its intact lines are sealed, and it is kept as " +
          sealing.damaged);
    }
  });

  const std::scoped_lock lock(ledger_.mutex);
  Counters& counters = ledger_.counters;
  counters.sealings += sealing.file.stored_bytes != 0 ? 1 : 0;
  counters.sealed_original_bytes += sealing.file.original_bytes;
  counters.sealed_stored_bytes += sealing.file.stored_bytes;
  counters.sealing_time += Clock::now() - start;
  counters.damaged_journals += sealing.damaged.empty() ? 0 : 1;
  counters.unsealed_bytes -= original_bytes;
  --counters.waiting_journals;
  ledger_.journal_bytes -= stored_bytes;
  has_adopted_one_ = has_adopted_one_ && !is_adopted;
  has_changed_.notify_all();
}

void Sealer::sweep_from_time_to_time() {
  const Options& options = ledger_.options;
  const Clock::duration min_pause = std::clamp<std::chrono::milliseconds>(
      std::min(options.roll_time, options.keep.value_or(options.roll_time)), 1s, 30s);
  while (!is_cancelled_) {
    const Clock::time_point start = Clock::now();
    waiting_time_ = {};
    guarded(&Counters::failed_sweeps, [&] {
      for (const std::string& name : options.swept_archive.empty()
                                         ? archives_in(options.directory)
                                         : std::vector{options.swept_archive}) {
        if (!is_cancelled_) {
          guarded(&Counters::failed_sweeps, [&] { sweep(name); });
        }
      }
    });
    const Clock::duration pause =
        std::clamp((Clock::now() - start - waiting_time_) * kPausePerSweep, min_pause, kMaxPause);
    std::unique_lock lock(ledger_.mutex);
    has_swept_ = true;
    has_changed_.notify_all();
    has_changed_.wait_for(lock, pause, [&] { return is_cancelled_.load(); });
  }
}

void Sealer::sweep(const std::string& name) {
  const Options& options = ledger_.options;
  const std::optional<Folder> archive = open_archive(options.directory, name);
  if (!archive) {
    return;
  }
  for (const Entry& entry : entries_of(*archive, kJournalsFolder)) {
    if (entry.kind != Entry::Kind::journal || is_cancelled_) {
      continue;
    }
    guarded(&Counters::failed_sweeps, [&] {
      // One at a time, so that a replica's death costs the others neither descriptors nor a 503.
      if (auto journal = Journal::adopt(options.directory, name, *archive, entry, options.clock)) {
        const Clock::time_point start = Clock::now();
        std::unique_lock lock(ledger_.mutex);
        add(std::move(*journal));
        has_adopted_one_ = true;
        has_changed_.wait(lock, [&] { return is_cancelled_ || !has_adopted_one_; });
        waiting_time_ += Clock::now() - start;
      }
    });
  }
  if (options.keep) {
    const Time oldest = options.clock() - *options.keep;
    expire(*archive, kJournalsFolder, oldest);
    for (const Day day : days_of(*archive)) {
      if (day < oldest) {
        expire(*archive, folder_name(day), oldest);
      }
      if (day + std::chrono::days(1) < oldest) {
        archive->remove_if_empty(folder_name(day));
      }
    }
  }
}

void Sealer::expire(const Folder& archive, const std::string& folder, Time oldest) {
  const std::optional<Folder> opened = archive.open_folder(folder);
  for (const Entry& entry : entries_of(archive, folder)) {
    const bool is_final = entry.kind == Entry::Kind::sealed || entry.kind == Entry::Kind::damaged;
    if (is_final && entry.last < oldest && !is_cancelled_ && opened &&
        opened->remove(entry.name())) {
      const std::scoped_lock lock(ledger_.mutex);
      ++ledger_.counters.expired_files;
    }
  }
}

void Sealer::guarded(std::uint64_t Counters::*failures, const std::function<void()>& step) try {
  step();
} catch (const Cancelled&) {
  return;
} catch (const std::exception& error) {
  ledger_.options.warn(error.what());
  const std::scoped_lock lock(ledger_.mutex);
  ++(ledger_.counters.*failures);
}

}  // namespace huff::archive
