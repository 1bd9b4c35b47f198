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

  const SpoolOptions options;
  spool::Budget memory;
  spool::Budget disk;
  spool::PagePool pool;
};

}  // namespace huff
