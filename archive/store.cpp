// An open archive has a queue of appends. One thread at a time takes all that are in it and writes
// them with one sync, while the next ones gather. A journal that is full, old, or has failed goes
// to the sealer, and an archive without a journal or appends is forgotten.
#include <algorithm>
#include <array>
#include <cinttypes>
#include <condition_variable>
#include <cstdio>
#include <deque>
#include <map>
#include <random>
#include <system_error>
#include <thread>

#include <archive/store.hpp>

#include "archive_folder.hpp"
#include "journal.hpp"
#include "sealer.hpp"

namespace huff::archive {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Cause = Refusal::Cause;

// At the limit, an archive that has been idle this long makes way. Without the wait, more archives
// than fit would get a file for each append.
constexpr Clock::duration kMinIdleTime = 1s;
// Appends leave 1 / kSpareShare of the disk free, up to kMaxSpareBytes, for other replicas to seal.
constexpr std::uint64_t kSpareShare = 20;
constexpr std::uint64_t kMaxSpareBytes = std::uint64_t{1} << 30;

struct Append {
  const Spool* body;
  Store::Done done;
  std::optional<Refusal> refusal = {};
};

struct OpenArchive {
  std::vector<Append> appends;
  bool is_busy = false;  // In the queue, or with a thread, which alone may then touch the journal.
  std::optional<Journal> journal;
  Clock::time_point last_use;
};

// Call it in a catch block.
Refusal refusal_for_exception() try { throw; } catch (const NameClash& error) {
  return {Cause::bad_name, error.what()};
} catch (const std::system_error& error) {
  const bool is_full = error.code().value() == ENOSPC || error.code().value() == EDQUOT;
  return {is_full ? Cause::disk_low : Cause::failed, error.what()};
} catch (const std::exception& error) {
  return {Cause::failed, error.what()};
}

std::uint64_t random_id() {
  std::random_device device;
  return std::uint64_t{device()} << 32 | device();
}

}  // namespace

class Store::State {
 public:
  explicit State(Options options) : ledger_{std::move(options)} {}
  ~State() { finish({}); }

  void start() {
    Folder::make_path(options_.directory);
    sealer_.start();
    for (unsigned count = std::max(options_.writing_threads, 1U); count != 0; --count) {
      threads_.emplace_back([this] { write_archives(); });
    }
    threads_.emplace_back([this] { close_old_journals(); });
  }

  bool finish(Clock::time_point deadline) {
    std::unique_lock lock(ledger_.mutex);
    is_stopping_ = true;
    has_work_.notify_all();
    has_stopped_.notify_all();
    std::vector<std::thread> threads = std::move(threads_);
    lock.unlock();
    for (std::thread& thread : threads) {
      thread.join();
    }
    lock.lock();
    close_if([](const Journal&) { return true; });
    lock.unlock();
    return sealer_.wait_until_idle(deadline);
  }

  void cancel_sealing() { sealer_.stop(); }

  // Without a body, it only asks.
  std::optional<Refusal> admit(const std::string& name, const Spool* body, Done& done) {
    const std::scoped_lock lock(ledger_.mutex);
    std::optional<Refusal> refusal = refusal_for(name);
    if (refusal) {
      ++ledger_.counters.refused_appends;
    } else if (body != nullptr) {
      const auto archive = open_.try_emplace(name).first;
      archive->second.appends.push_back({body, std::move(done)});
      if (!std::exchange(archive->second.is_busy, true)) {
        queue_.push_back(archive);
        has_work_.notify_one();
      }
    }
    return refusal;
  }

  Counters counters() {
    const std::scoped_lock lock(ledger_.mutex);
    ledger_.counters.open_archives = open_.size();
    return ledger_.counters;
  }

 private:
  using Archives = std::map<std::string, OpenArchive>;

  // The caller of the next four holds the mutex.

  std::optional<Refusal> refusal_for(const std::string& name) {
    if (!is_archive_name(name)) {
      return Refusal{Cause::bad_name, std::string(kNameRule)};
    }
    if (is_stopping_) {
      return Refusal{Cause::stopping, "the archives are being closed"};
    }
    if (sealer_.is_behind()) {
      return Refusal{Cause::sealing_behind, "lines arrive faster than they can be sealed"};
    }
    if (open_.size() >= options_.max_open_archives && !open_.contains(name) && !close_idlest()) {
      return Refusal{
          Cause::too_many_archives,
          "at most " + std::to_string(options_.max_open_archives) + " archives take lines at once"};
    }
    return std::nullopt;
  }

  bool close_idlest() {
    const auto idlest = std::ranges::min_element(open_, {}, [](const Archives::value_type& named) {
      return named.second.is_busy ? Clock::time_point::max() : named.second.last_use;
    });
    if (idlest == open_.end() || idlest->second.is_busy ||
        Clock::now() - idlest->second.last_use < kMinIdleTime) {
      return false;
    }
    retire(idlest->second);
    open_.erase(idlest);
    return true;
  }

  template <typename Test>
  void close_if(Test is_due) {
    for (auto archive = open_.begin(); archive != open_.end();) {
      if (!archive->second.is_busy && is_due(*archive->second.journal)) {
        retire(archive->second);
        archive = open_.erase(archive);
      } else {
        ++archive;
      }
    }
  }

  void retire(OpenArchive& archive) {
    if (archive.journal) {
      sealer_.add(*std::exchange(archive.journal, std::nullopt));
    }
  }

  void close_old_journals() {
    const auto pause = std::clamp<std::chrono::milliseconds>(options_.roll_time / 8, 10ms, 1s);
    std::unique_lock lock(ledger_.mutex);
    while (!has_stopped_.wait_for(lock, pause, [&] { return is_stopping_; })) {
      close_if([now = options_.clock()](const Journal& journal) { return !journal.covers(now); });
    }
  }

  void write_archives() {
    std::unique_lock lock(ledger_.mutex);
    while (has_work_.wait(lock, [&] { return is_stopping_ || !queue_.empty(); }), !queue_.empty()) {
      const Archives::iterator named = queue_.front();
      queue_.pop_front();
      OpenArchive& archive = named->second;
      std::vector<Append> appends = std::exchange(archive.appends, {});
      const std::uint64_t journal_bytes = ledger_.journal_bytes;
      lock.unlock();
      write(named->first, archive, appends, journal_bytes);
      for (Append& append : appends) {
        append.done(std::move(append.refusal));
      }
      appends.clear();
      lock.lock();
      archive.is_busy = !archive.appends.empty();
      if (archive.is_busy) {
        queue_.push_back(named);
      } else if (!archive.journal) {
        open_.erase(named);
      }
    }
  }

  // Stores the appends, or gives them their refusals.
  void write(const std::string& name, OpenArchive& archive, std::vector<Append>& appends,
             std::uint64_t journal_bytes) {
    const Clock::time_point start = Clock::now();
    std::vector<Body> bodies;
    try {
      bodies = take_what_fits(appends, journal_bytes);
      if (!bodies.empty()) {
        const Time now = options_.clock();
        journal_for(name, archive, now).append(bodies, now);
      }
    } catch (const std::exception&) {
      bodies.clear();
      for (Append& append : appends) {
        append.refusal = append.refusal.value_or(refusal_for_exception());
      }
    }

    const std::scoped_lock lock(ledger_.mutex);
    archive.last_use = Clock::now();
    Counters& counters = ledger_.counters;
    for (const Append& append : appends) {
      ++(!append.refusal                          ? counters.appends
         : append.refusal->cause == Cause::failed ? counters.failed_appends
                                                  : counters.refused_appends);
    }
    for (const Body& body : bodies) {
      counters.appended_bytes += body.original_bytes;
      counters.unsealed_bytes += body.original_bytes;
      ledger_.journal_bytes += body.original_bytes != 0 ? body.stream->size_bytes() : 0;
    }
    if (!bodies.empty()) {
      ++counters.syncs;
      counters.sync_time += Clock::now() - start;
    }
    // A journal that failed must take no more, and on a low disk, sealing it makes room.
    if (bodies.empty() || archive.journal->original_bytes() >= options_.roll_size_bytes) {
      retire(archive);
    }
  }

  // A body needs room for twice its size: once in the journal, and once in the sealed file, which
  // is written while the journal is still there and is hardly ever larger.
  std::vector<Body> take_what_fits(std::vector<Append>& appends,
                                   std::uint64_t journal_bytes) const {
    const Folder::Room room = open_directory(options_.directory).room();
    std::uint64_t needed_bytes =
        journal_bytes + std::min(room.total_bytes / kSpareShare, kMaxSpareBytes);
    std::vector<Body> bodies;
    for (Append& append : appends) {
      if (needed_bytes + 2 * append.body->size_bytes() > room.free_bytes) {
        append.refusal = {Cause::disk_low, "the disk of the archives is nearly full"};
        continue;
      }
      try {
        bodies.emplace_back(*append.body);
        needed_bytes += 2 * append.body->size_bytes();
      } catch (const std::exception&) {
        append.refusal = refusal_for_exception();
      }
    }
    return bodies;
  }

  Journal& journal_for(const std::string& name, OpenArchive& archive, Time now) {
    if (archive.journal && !(archive.journal->covers(now) && archive.journal->is_in_place())) {
      const std::scoped_lock lock(ledger_.mutex);
      retire(archive);
    }
    const Time end_of_day =
        std::chrono::floor<std::chrono::days>(now) + std::chrono::days(1) - Time::duration(1);
    while (!archive.journal) {
      std::array<char, 17> id{};
      std::snprintf(id.data(), id.size(), "%016" PRIx64, next_id_++);
      archive.journal = Journal::create(options_.directory, name,
                                        {now, id.data(), Entry::Kind::journal,
                                         std::min<Time>(now + options_.roll_time, end_of_day)});
    }
    return *archive.journal;
  }

  Ledger ledger_;
  const Options& options_ = ledger_.options;
  Sealer sealer_{ledger_};
  // It counts up, so that journals which begin at one reading of the clock still sort in order.
  std::atomic<std::uint64_t> next_id_ = random_id();
  Archives open_;
  std::deque<Archives::iterator> queue_;
  bool is_stopping_ = false;
  std::condition_variable has_work_;
  std::condition_variable has_stopped_;
  std::vector<std::thread> threads_;
};

Store::Store(Options options) : state_(std::make_unique<State>(std::move(options))) {
  state_->start();
}

Store::~Store() = default;

std::optional<Refusal> Store::check(const std::string& name) {
  Done none;
  return state_->admit(name, nullptr, none);
}

void Store::append(const std::string& name, const Spool& body, Done done) {
  if (std::optional<Refusal> refusal = state_->admit(name, &body, done)) {
    done(std::move(refusal));
  }
}

bool Store::finish(std::chrono::milliseconds patience) {
  return state_->finish(Clock::now() + patience);
}

void Store::stop(std::chrono::milliseconds patience) {
  finish(patience);
  state_->cancel_sealing();
}

Counters Store::counters() const { return state_->counters(); }

}  // namespace huff::archive
