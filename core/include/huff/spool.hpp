#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <huff/stream.hpp>

namespace huff {

// A folder, and budgets of memory and disk that any number of threads share.
class SpoolStore;

// One request's share of a store: its spools together keep at most 8 MiB in memory.
class SpoolAllowance;

// Bytes kept in memory, then in an unlinked file. Throws `overloaded` and `spool_failed`.
class Spool final : public Sink {
 public:
  // Null means 8 MiB of memory, then $TMPDIR, with no budget.
  explicit Spool(SpoolAllowance* allowance = nullptr);
  ~Spool() override;

  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;

  [[nodiscard]] std::uint64_t size_bytes() const;

  // Returns some bytes from `offset_bytes` on: at most `buffer.size()`, and none only at the end.
  // They lie in the spool's own memory or in `buffer`.
  std::span<const std::byte> read(std::uint64_t offset_bytes, std::span<std::byte> buffer) const;
};

}  // namespace huff
