#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <list>
#include <memory_resource>

#include <huff/spool.hpp>

namespace huff {

// The allocator of one libzstd or libbrotli coder, which puts its windows and tables under the
// budgets of a spool store.
//
// During a call the library gets plain memory, so it never sees a refusal, and what it frees again
// is the calling thread's scratch. After the call, settle() charges each large allocation that is
// left to the memory budget. One that does not fit there moves to a spool file, which is mapped at
// the same address and charged to the disk budget. The coder goes on, more slowly, and between
// calls that allocation takes none of the process's memory.
class BudgetedHeap final : public std::pmr::memory_resource {
 public:
  // With no allowance, it is plain malloc.
  explicit BudgetedHeap(SpoolAllowance* allowance) : allowance_(allowance) {}
  BudgetedHeap(const BudgetedHeap&) = delete;
  BudgetedHeap& operator=(const BudgetedHeap&) = delete;
  ~BudgetedHeap() override;

  // In the form that both libraries take.
  static void* take(void* heap, std::size_t size_bytes) noexcept;
  static void release(void* heap, void* address) noexcept;

  // The caller promises that until the next settle(), no allocation is written beyond its first
  // `reach_bytes`, and only those are charged. Throws `overloaded` and `spool_failed`.
  void settle(std::uint64_t reach_bytes = std::numeric_limits<std::uint64_t>::max());

 private:
  struct Mapping {
    std::byte* address = nullptr;
    std::size_t size_bytes = 0;
    std::size_t memory_bytes = 0;  // What it holds of each budget.
    std::size_t disk_bytes = 0;
    bool is_in_file = false;
    int descriptor = -1;  // Open while the file may yet have to grow.
  };

  void* do_allocate(std::size_t size_bytes, std::size_t alignment_bytes) override;
  void do_deallocate(void* address, std::size_t size_bytes, std::size_t alignment_bytes) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override;

  void grow_file(Mapping& mapping, std::size_t size_bytes);
  void move_to_file(Mapping& mapping);
  void unmap(const Mapping& mapping) noexcept;

  SpoolAllowance* allowance_;
  std::list<Mapping> mappings_;
};

}  // namespace huff
