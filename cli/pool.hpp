#pragma once

#include <cstddef>
#include <functional>

namespace huff::cli {

// How many files to code at once, where -T gave `threads`.
unsigned pool_size(unsigned threads);

// Calls `job` with each index below `count`, on up to `threads` threads. What the jobs say appears
// in their order. They return an exit status, of which this returns the highest, and never throw.
int run_in_pool(std::size_t count, unsigned threads, const std::function<int(std::size_t)>& job);

}  // namespace huff::cli
