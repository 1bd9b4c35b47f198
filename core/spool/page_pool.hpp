#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace huff::spool {

// Mapped memory, of which the pages given back last are kept: steady traffic makes no system call
// and no page fault, and a burst's memory returns to the system. Thread-safe.
class PagePool {
 public:
  static constexpr std::size_t kMinPageBytes = std::size_t{16} << 10;
  static constexpr std::size_t kMaxPageBytes = std::size_t{512} << 10;
  static constexpr std::size_t kMaxIdleBytes = std::size_t{16} << 20;

  PagePool();
  ~PagePool();

  // The size of the smallest page that holds `size_bytes`, or of the largest if none does.
  static std::size_t page_bytes_for(std::size_t size_bytes);

  // `page_bytes` comes from page_bytes_for(). Returns nothing if the system has no memory left.
  std::span<std::byte> take(std::size_t page_bytes) noexcept;
  void give_back(std::span<std::byte> page) noexcept;

 private:
  std::mutex mutex_;
  std::vector<std::span<std::byte>> idle_;  // Oldest first.
  std::size_t idle_bytes_ = 0;
};

}  // namespace huff::spool
