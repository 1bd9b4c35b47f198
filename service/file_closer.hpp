#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

namespace huff::service {

// Closes spool files on a thread of its own. The last close of an unlinked file frees all its
// pages and blocks, which for gigabytes would stall an event loop for a good part of a second.
class FileCloser {
 public:
  // Any thread may call it. A small file is closed on the spot.
  void close(int descriptor, std::uint64_t size_bytes) noexcept;

 private:
  void run(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any has_work_;
  std::vector<int> waiting_;
  std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }};
};

}  // namespace huff::service
