#include "standard/budgeted_heap.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "spool/store.hpp"
#include "spool/unlinked_file.hpp"
#include "standard/coders.hpp"

namespace huff {
namespace {

// Smaller allocations are part of what every request may take outside the budgets.
constexpr std::size_t kMinMappedBytes = std::size_t{96} << 10;
constexpr std::size_t kCopyBytes = std::size_t{64} << 10;

bool is_all_zeros(std::span<const std::byte> bytes) {
  return bytes.front() == std::byte{0} &&
         std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0;
}

}  // namespace

BudgetedHeap::~BudgetedHeap() {
  for (const Mapping& mapping : mappings_) {
    unmap(mapping);
  }
}

void* BudgetedHeap::take(void* heap, std::size_t size_bytes) noexcept {
  BudgetedHeap& self = *static_cast<BudgetedHeap*>(heap);
  if (self.allowance_ == nullptr || size_bytes < kMinMappedBytes) {
    return std::malloc(size_bytes);
  }
  void* const address = mmap(nullptr, size_bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address == MAP_FAILED) {
    return nullptr;
  }
  try {
    self.mappings_.push_back({static_cast<std::byte*>(address), size_bytes});
  } catch (const std::bad_alloc&) {
    munmap(address, size_bytes);
    return nullptr;
  }
  return address;
}

void BudgetedHeap::release(void* heap, void* address) noexcept {
  BudgetedHeap& self = *static_cast<BudgetedHeap*>(heap);
  const auto mapping = std::ranges::find(self.mappings_, address, &Mapping::address);
  if (mapping == self.mappings_.end()) {
    return std::free(address);
  }
  self.unmap(*mapping);
  self.mappings_.erase(mapping);
}

void* BudgetedHeap::do_allocate(std::size_t size_bytes, std::size_t /*alignment_bytes*/) {
  return standard::created(take(this, size_bytes));
}

void BudgetedHeap::do_deallocate(void* address, std::size_t /*size_bytes*/,
                                 std::size_t /*alignment_bytes*/) {
  release(this, address);
}

bool BudgetedHeap::do_is_equal(const memory_resource& other) const noexcept {
  return this == &other;
}

void BudgetedHeap::settle(std::uint64_t reach_bytes) {
  for (Mapping& mapping : mappings_) {
    const std::size_t due_bytes = std::max<std::size_t>(
        std::min<std::uint64_t>(mapping.size_bytes, reach_bytes), mapping.memory_bytes);
    if (!mapping.is_in_file &&
        allowance_->store_.memory.try_take(due_bytes - mapping.memory_bytes)) {
      mapping.memory_bytes = due_bytes;
      continue;
    }
    grow_file(mapping, due_bytes);
    if (!mapping.is_in_file) {
      move_to_file(mapping);
    }
    if (mapping.disk_bytes == mapping.size_bytes && mapping.descriptor >= 0) {
      close(std::exchange(mapping.descriptor, -1));
    }
    // The pages stay in the kernel's cache for as long as it has memory to spare.
    madvise(mapping.address, mapping.size_bytes, MADV_DONTNEED);
  }
}

// The disk must promise the space first: a full one would end the process at a write to the
// mapping.
void BudgetedHeap::grow_file(Mapping& mapping, std::size_t size_bytes) {
  if (size_bytes <= mapping.disk_bytes) {
    return;
  }
  auto& store = allowance_->store_;
  const std::size_t more_bytes = size_bytes - mapping.disk_bytes;
  store.take_disk(more_bytes);
  const std::size_t offset_bytes = std::exchange(mapping.disk_bytes, size_bytes);
  if (mapping.descriptor < 0) {
    allowance_->has_used_disk_ = true;
    mapping.descriptor = spool::open_unlinked_file(store.options.directory);
  }
  if (const int error_number = posix_fallocate(mapping.descriptor, static_cast<off_t>(offset_bytes),
                                               static_cast<off_t>(more_bytes))) {
    spool::fail(error_number, "write");
  }
}

void BudgetedHeap::move_to_file(Mapping& mapping) {
  if (ftruncate(mapping.descriptor, static_cast<off_t>(mapping.size_bytes)) != 0) {
    spool::fail(errno, "write");
  }
  for (std::size_t at = 0; at < mapping.disk_bytes; at += kCopyBytes) {
    const std::span part(mapping.address + at, std::min(kCopyBytes, mapping.disk_bytes - at));
    if (!is_all_zeros(part)) {
      spool::write_at(mapping.descriptor, at, part);
    }
  }
  if (mmap(mapping.address, mapping.size_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED,
           mapping.descriptor, 0) == MAP_FAILED) {
    spool::fail(errno, "map");
  }
  // Without this, a touch would also bring in the pages around it.
  madvise(mapping.address, mapping.size_bytes, MADV_RANDOM);
  mapping.is_in_file = true;
  allowance_->store_.memory.give_back(std::exchange(mapping.memory_bytes, 0));
}

void BudgetedHeap::unmap(const Mapping& mapping) noexcept {
  auto& store = allowance_->store_;
  munmap(mapping.address, mapping.size_bytes);
  if (mapping.descriptor >= 0) {
    store.close_file(mapping.descriptor, mapping.disk_bytes);
  }
  store.memory.give_back(mapping.memory_bytes);
  store.disk.give_back(mapping.disk_bytes);
}

}  // namespace huff
