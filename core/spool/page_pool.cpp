#include "spool/page_pool.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <iterator>

namespace huff::spool {

// With capacity for the most pages that can be idle, give_back() never allocates.
PagePool::PagePool() { idle_.reserve(kMaxIdleBytes / kMinPageBytes); }

PagePool::~PagePool() {
  for (const auto page : idle_) {
    munmap(page.data(), page.size());
  }
}

std::size_t PagePool::page_bytes_for(std::size_t size_bytes) {
  return std::bit_ceil(std::clamp(size_bytes, kMinPageBytes, kMaxPageBytes));
}

std::span<std::byte> PagePool::take(std::size_t page_bytes) noexcept {
  {
    const std::lock_guard lock(mutex_);
    const auto newest = std::find_if(idle_.rbegin(), idle_.rend(),
                                     [&](auto page) { return page.size() == page_bytes; });
    if (newest != idle_.rend()) {
      const std::span<std::byte> page = *newest;
      idle_.erase(std::next(newest).base());
      idle_bytes_ -= page_bytes;
      return page;
    }
  }
  void* memory =
      mmap(nullptr, page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    return {};
  }
  return {static_cast<std::byte*>(memory), page_bytes};
}

void PagePool::give_back(std::span<std::byte> page) noexcept {
  const std::lock_guard lock(mutex_);
  idle_bytes_ += page.size();
  auto kept = idle_.begin();
  for (; idle_bytes_ > kMaxIdleBytes; ++kept) {
    munmap(kept->data(), kept->size());
    idle_bytes_ -= kept->size();
  }
  idle_.erase(idle_.begin(), kept);
  idle_.push_back(page);
}

}  // namespace huff::spool
