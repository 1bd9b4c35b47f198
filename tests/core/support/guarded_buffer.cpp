#include "support/guarded_buffer.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <new>

namespace huff::test {

GuardedBuffer::GuardedBuffer(std::size_t size_bytes) {
  const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t usable_bytes = (size_bytes + page_bytes - 1) / page_bytes * page_bytes;
  const std::size_t mapped_bytes = usable_bytes + 2 * page_bytes;
  void* start = mmap(nullptr, mapped_bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) {
    throw std::bad_alloc();
  }
  mapping_ = {static_cast<std::byte*>(start), mapped_bytes};
  mprotect(mapping_.data() + page_bytes, usable_bytes, PROT_READ | PROT_WRITE);
  bytes_ = mapping_.subspan(page_bytes, usable_bytes).last(size_bytes);
}

GuardedBuffer::GuardedBuffer(std::span<const std::byte> content) : GuardedBuffer(content.size()) {
  std::copy(content.begin(), content.end(), bytes_.begin());
}

GuardedBuffer::~GuardedBuffer() { munmap(mapping_.data(), mapping_.size()); }

}  // namespace huff::test
