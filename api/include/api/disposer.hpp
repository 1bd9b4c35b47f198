#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace huff::api {

// Frees large things on a thread of its own. A spool file of gigabytes, or a dictionary with its
// indexes, would stall an event loop for a good part of a second.
class Disposer {
 public:
  // Any thread may call it. Without the memory to queue `release`, it runs on the spot.
  void run_later(const std::function<void()>& release) noexcept;

 private:
  void run(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any has_work_;
  std::vector<std::function<void()>> waiting_;
  std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }};
};

}  // namespace huff::api
