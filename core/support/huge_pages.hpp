#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>

namespace huff {

inline constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;

// Asks for huge pages from the first boundary of one on, and returns that. Small pages take longer
// to fault in than a search takes to fill them. `size_bytes` is at least two huge pages.
inline void* prefer_huge_pages(void* memory, std::size_t size_bytes) {
  std::align(kHugePageBytes, kHugePageBytes, memory, size_bytes);
#ifdef __linux__
  madvise(memory, size_bytes / kHugePageBytes * kHugePageBytes, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace huff
