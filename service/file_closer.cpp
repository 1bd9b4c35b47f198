#include "file_closer.hpp"

#include <unistd.h>

#include <new>
#include <utility>

namespace huff::service {
namespace {

constexpr std::uint64_t kSmallFileBytes = std::uint64_t{4} << 20;

}  // namespace

void FileCloser::close(int descriptor, std::uint64_t size_bytes) noexcept {
  if (size_bytes <= kSmallFileBytes) {
    ::close(descriptor);
    return;
  }
  try {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(descriptor);
    has_work_.notify_one();
  } catch (const std::bad_alloc&) {
    ::close(descriptor);
  }
}

void FileCloser::run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (has_work_.wait(lock, stop, [this] { return !waiting_.empty(); })) {
    const std::vector<int> descriptors = std::exchange(waiting_, {});
    lock.unlock();
    for (const int descriptor : descriptors) {
      ::close(descriptor);
    }
    lock.lock();
  }
}

}  // namespace huff::service
