#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <huff/stream.hpp>

namespace huff {

struct SpoolOptions {
  std::string directory = {};  // Empty means $TMPDIR, else /tmp.
  std::uint64_t memory_budget_bytes = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t disk_budget_bytes = std::numeric_limits<std::uint64_t>::max();
  // If set, takes over closing each file, and must not throw. Closing a file of gigabytes takes
  // the kernel hundreds of milliseconds, which an event loop would rather spend on another thread.
  std::function<void(int descriptor, std::uint64_t size_bytes)> close_file = {};
};

// A folder, and budgets of memory and disk that any number of threads share. It must outlive its
// allowances.
class SpoolStore {
 public:
  explicit SpoolStore(SpoolOptions options = {});
  ~SpoolStore();

  // Throws `spool_failed` unless a file can be made in the folder.
  void check_directory() const;

  // What all spools hold now. Memory counts whole pages, filled or not.
  [[nodiscard]] std::uint64_t memory_bytes() const;
  [[nodiscard]] std::uint64_t disk_bytes() const;

 private:
  friend class Spool;
  friend class SpoolAllowance;
  struct State;
  std::unique_ptr<State> state_;
};

// One request's share of a store: its spools together keep at most kMemoryBytes in memory. It
// must outlive its spools, each of which one thread at a time may use.
class SpoolAllowance {
 public:
  static constexpr std::size_t kMemoryBytes = std::size_t{8} << 20;

  explicit SpoolAllowance(SpoolStore& store) : store_(*store.state_) {}
  SpoolAllowance(const SpoolAllowance&) = delete;
  SpoolAllowance& operator=(const SpoolAllowance&) = delete;

  // Whether a coder's next call may reach a file: a spool has one, or memory is running out.
  [[nodiscard]] bool is_near_disk() const;

 private:
  friend class Spool;
  friend class BudgetedHeap;
  SpoolStore::State& store_;
  std::atomic<std::size_t> memory_bytes_ = 0;
  std::atomic<bool> has_used_disk_ = false;
};

// Bytes kept in memory, then in an unlinked file. Throws `overloaded` and `spool_failed`, after
// which it may only be destroyed.
class Spool final : public Sink {
 public:
  // What bounds its memory. The few segments that a coder has under way may go beyond the
  // allowance, so that they take no disk while the store has memory, and leave all of it to the
  // result.
  enum class Limit { allowance, store };

  // Null means 8 MiB of memory, then $TMPDIR, with no budget.
  explicit Spool(SpoolAllowance* allowance = nullptr) : Spool(allowance, Limit::allowance) {}
  Spool(SpoolAllowance* allowance, Limit limit);
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool() override;

  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;

  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }

  // Returns some bytes from `offset_bytes` on: at most `buffer.size()`, and none only at the end.
  // They lie in the spool's own memory or in `buffer`.
  std::span<const std::byte> read(std::uint64_t offset_bytes, std::span<std::byte> buffer) const;

  // For sending without a copy. The first file_bytes() bytes lie in the file, the rest in memory.
  [[nodiscard]] std::uint64_t file_bytes() const { return file_bytes_; }
  [[nodiscard]] int file_descriptor() const { return descriptor_; }
  // The bytes that lie together at `offset_bytes`, which must be at least file_bytes().
  [[nodiscard]] std::span<const std::byte> memory_at(std::uint64_t offset_bytes) const;

 private:
  struct Page {
    std::span<std::byte> memory;
    std::size_t used_bytes;
  };

  bool ensure_page(std::size_t size_bytes);
  [[nodiscard]] std::size_t share_of(std::size_t page_bytes) const {
    return limit_ == Limit::allowance ? page_bytes : 0;
  }
  bool add_page(std::size_t page_bytes);
  void release_pages() noexcept;
  void move_pages_to_file();
  void append_to_file(std::span<const std::byte> bytes);

  std::unique_ptr<SpoolAllowance> own_allowance_;
  SpoolAllowance& allowance_;
  const Limit limit_;
  std::vector<Page> pages_;
  std::uint64_t size_bytes_ = 0;
  std::uint64_t file_bytes_ = 0;
  int descriptor_ = -1;
  std::unique_ptr<std::byte[]> staged_;  // An open reservation for which the budgets had no page.
};

}  // namespace huff
