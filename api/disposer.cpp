#include <api/disposer.hpp>

#include <new>
#include <utility>

namespace huff::api {

void Disposer::run_later(const std::function<void()>& release) noexcept {
  try {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(release);
    has_work_.notify_one();
  } catch (const std::bad_alloc&) {
    release();
  }
}

void Disposer::run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (has_work_.wait(lock, stop, [this] { return !waiting_.empty(); })) {
    const auto releases = std::exchange(waiting_, {});
    lock.unlock();
    for (const auto& release : releases) {
      release();
    }
    lock.lock();
  }
}

}  // namespace huff::api
