#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

namespace huff::service::log {

// Writes lines to a descriptor on a thread of its own, so that no caller ever waits for whatever
// reads them. Lines that do not fit the buffer are dropped and counted. Thread-safe.
//
// spdlog's own async logger wakes its thread and writes once for each line, which costs as much as
// half a small request, and it waits for ever at exit if its sink is blocked.
class Writer {
 public:
  using CountDropped = std::function<void(std::uint64_t lines)>;

  // The thread keeps the writer alive until close(), and beyond if it is blocked.
  static std::shared_ptr<Writer> start(int descriptor, CountDropped count_dropped);

  Writer(int descriptor, CountDropped count_dropped);

  // `line` ends in its only newline.
  void add(std::string_view line);
  // Has the lines so far written without the usual pause. It does not wait.
  void hurry();
  // Waits a short while for the remaining lines. `count_dropped` is never called after it.
  void close();

 private:
  void run();
  // Returns what the descriptor refused.
  [[nodiscard]] std::string_view write(std::string_view lines) const;

  const int descriptor_;
  const bool is_file_;  // Which takes a whole batch unmixed.
  std::mutex mutex_;
  std::condition_variable changed_;
  CountDropped count_dropped_;
  std::string waiting_;
  bool is_idle_ = false;
  bool is_hurried_ = false;
  bool is_closing_ = false;
  bool has_ended_ = false;
};

}  // namespace huff::service::log
