#pragma once

#include <utility>

#include <huff/spool.hpp>

#include "spool/budget.hpp"
#include "spool/page_pool.hpp"

namespace huff {

struct SpoolStore::State {
  explicit State(SpoolOptions given)
      : options(std::move(given)),
        memory(options.memory_budget_bytes),
        disk(options.disk_budget_bytes) {}

  // Throws `overloaded` if the disk budget lacks these bytes.
  void take_disk(std::uint64_t size_bytes);
  void close_file(int descriptor, std::uint64_t size_bytes) const noexcept;

  const SpoolOptions options;
  spool::Budget memory;
  spool::Budget disk;
  spool::PagePool pool;
};

}  // namespace huff
