#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <string>
#include <thread>
#include <vector>

#include "journal.hpp"
#include "ledger.hpp"

namespace huff::archive {

// Seals journals in the order in which they come, and sweeps the folder: it adopts the journals
// that nobody has locked, and removes the files that have expired.
class Sealer {
 public:
  explicit Sealer(Ledger& ledger) : ledger_(ledger) {}
  ~Sealer() { stop(); }

  void start();
  // Returns whether the first sweep has ended and no journal waits.
  bool wait_until_idle(std::chrono::steady_clock::time_point deadline);
  void stop();

  // The caller of these two holds the ledger's mutex.
  void add(Journal journal);
  [[nodiscard]] bool is_behind() const;

 private:
  void seal_journals();
  void seal(Journal journal);
  void sweep_from_time_to_time();
  void sweep(const std::string& name);
  void expire(const Folder& archive, const std::string& folder, Time oldest);
  // Reports what `step` throws, and counts it in `failures`.
  void guarded(std::uint64_t Counters::*failures, const std::function<void()>& step);

  Ledger& ledger_;
  std::condition_variable has_changed_;
  std::deque<Journal> queue_;
  std::uint64_t queued_bytes_ = 0;  // Of the original.
  bool has_adopted_one_ = false;    // That is not sealed yet.
  bool has_swept_ = false;
  std::chrono::steady_clock::duration waiting_time_{};  // Of the sweep under way, for sealings.
  std::atomic<bool> is_cancelled_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace huff::archive
