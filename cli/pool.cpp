#include "pool.hpp"

#include <algorithm>
#include <atomic>
#include <iostream>
#include <mutex>
#include <thread>

#include <huff/cpu.hpp>
#include <huff/memory.hpp>

#include "display/messages.hpp"

namespace huff::cli {

unsigned pool_size(unsigned threads) {
  constexpr std::uint64_t kJobBytes = std::uint64_t{128} << 20;  // At the highest levels.
  constexpr std::uint64_t kMaxJobs =
      128;  // Each has a few files open, and 1,024 is the usual limit.
  return std::min(kMaxJobs, threads != 0
                                ? threads
                                : std::clamp<std::uint64_t>(usable_memory_bytes() / 4 / kJobBytes,
                                                            1, usable_cpus()));
}

int run_in_pool(std::size_t count, unsigned threads, const std::function<int(std::size_t)>& job) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;  // Guards the next three.
  std::vector<std::optional<std::string>> messages(count);
  std::size_t shown = 0;
  int status = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      HeldMessages held;
      const int own_status = job(index);
      const std::lock_guard lock(mutex);
      status = std::max(status, own_status);
      messages[index] = std::move(held.text);
      for (; shown < count && messages[shown]; ++shown) {
        std::cerr << *messages[shown];
      }
    }
  };
  std::vector<std::jthread> workers;
  while (workers.size() + 1 < std::min<std::size_t>(threads, count)) {
    try {
      workers.emplace_back(work);
    } catch (const std::system_error&) {
      break;  // Fewer threads do the same work.
    }
  }
  work();
  workers.clear();
  return status;
}

}  // namespace huff::cli
