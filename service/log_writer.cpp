#include "log_writer.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <climits>
#include <thread>
#include <utility>

namespace huff::service::log {
namespace {

using namespace std::chrono_literals;

// About 7,000 request lines: what a reader may fall behind before it loses any.
constexpr std::size_t kMaxWaitingBytes = std::size_t{1} << 20;
// After each batch, so that a busy server wakes the thread once for a thousand lines. It ends early
// once this much is waiting, so that a burst never meets the limit because of it.
constexpr auto kPause = 20ms;
constexpr std::size_t kUrgentBytes = kMaxWaitingBytes / 8;
// Ample for a reader that keeps up, and short beside any supervisor's grace period.
constexpr auto kPatienceAtExit = 1s;

// The whole lines that a pipe takes in one write, unmixed with other processes' output.
std::string_view first_lines(std::string_view lines) {
  const std::size_t last = lines.rfind('\n', PIPE_BUF - 1);
  return last == std::string_view::npos ? lines : lines.substr(0, last + 1);
}

bool is_regular_file(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace

std::shared_ptr<Writer> Writer::start(int descriptor, CountDropped count_dropped) {
  auto writer = std::make_shared<Writer>(descriptor, std::move(count_dropped));
  std::thread([writer] { writer->run(); }).detach();
  return writer;
}

Writer::Writer(int descriptor, CountDropped count_dropped)
    : descriptor_(descriptor),
      is_file_(is_regular_file(descriptor)),
      count_dropped_(std::move(count_dropped)) {}

void Writer::add(std::string_view line) {
  std::unique_lock lock(mutex_);
  if (waiting_.size() + line.size() > kMaxWaitingBytes) {
    return count_dropped_(1);
  }
  waiting_ += line;
  const bool turns_urgent = waiting_.size() >= kUrgentBytes && !std::exchange(is_hurried_, true);
  if (std::exchange(is_idle_, false) || turns_urgent) {
    lock.unlock();
    changed_.notify_all();
  }
}

void Writer::hurry() {
  const std::lock_guard lock(mutex_);
  is_hurried_ = true;
  changed_.notify_all();
}

void Writer::close() {
  std::unique_lock lock(mutex_);
  is_closing_ = true;
  changed_.notify_all();
  changed_.wait_for(lock, kPatienceAtExit, [this] { return has_ended_; });
  count_dropped_ = [](std::uint64_t /*lines*/) {};
}

void Writer::run() {
  std::string batch;
  std::unique_lock lock(mutex_);
  for (;;) {
    is_idle_ = waiting_.empty();
    changed_.wait(lock, [this] { return !waiting_.empty() || is_closing_; });
    if (waiting_.empty()) {
      break;
    }
    batch.clear();
    batch.swap(waiting_);
    is_hurried_ = false;
    lock.unlock();
    const std::string_view refused = write(batch);
    lock.lock();
    count_dropped_(std::count(refused.begin(), refused.end(), '\n'));
    changed_.wait_for(lock, kPause, [this] { return is_hurried_ || is_closing_; });
  }
  has_ended_ = true;
  changed_.notify_all();
}

std::string_view Writer::write(std::string_view lines) const {
  while (!lines.empty()) {
    const std::string_view part = is_file_ ? lines : first_lines(lines);
    const ssize_t size_bytes = ::write(descriptor_, part.data(), part.size());
    if (size_bytes > 0) {
      lines.remove_prefix(size_bytes);
    } else if (size_bytes < 0 && errno == EAGAIN) {
      // Whoever shares the descriptor has made it non-blocking.
      pollfd writable{descriptor_, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (size_bytes == 0 || errno != EINTR) {
      break;
    }
  }
  return lines;
}

}  // namespace huff::service::log
