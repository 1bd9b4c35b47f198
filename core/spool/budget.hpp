#pragma once

#include <atomic>
#include <cstdint>

namespace huff::spool {

// A number of bytes that threads take from and give back to.
class Budget {
 public:
  explicit Budget(std::uint64_t limit_bytes) : limit_bytes_(limit_bytes) {}

  [[nodiscard]] bool try_take(std::uint64_t size_bytes) {
    std::uint64_t used = used_bytes();
    do {
      if (size_bytes > limit_bytes_ - used) {
        return false;
      }
    } while (!used_bytes_.compare_exchange_weak(used, used + size_bytes));
    return true;
  }

  void give_back(std::uint64_t size_bytes) { used_bytes_ -= size_bytes; }

  [[nodiscard]] std::uint64_t used_bytes() const { return used_bytes_; }
  [[nodiscard]] std::uint64_t limit_bytes() const { return limit_bytes_; }

 private:
  const std::uint64_t limit_bytes_;
  std::atomic<std::uint64_t> used_bytes_ = 0;
};

}  // namespace huff::spool
