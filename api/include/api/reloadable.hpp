#pragma once

#include <memory>
#include <mutex>
#include <utility>

namespace huff::api {

// A value that is replaced while requests use it. Thread-safe.
template <typename Value>
class Reloadable {
 public:
  // The present value, which stays valid and unchanged for as long as the caller holds it.
  [[nodiscard]] std::shared_ptr<const Value> get() const {
    const std::lock_guard lock(mutex_);
    return value_;
  }

  void set(Value value) {
    auto other = std::make_shared<const Value>(std::move(value));
    const std::lock_guard lock(mutex_);
    value_.swap(other);
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Value> value_ = std::make_shared<const Value>();
};

}  // namespace huff::api
