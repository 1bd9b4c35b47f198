#pragma once

#include <memory>

namespace huff {

// This thread's one `Memory`, zeroed at first. It is on the heap, so that a thread which never
// asks does not pay for it.
template <typename Memory>
Memory& per_thread() {
  thread_local const auto memory = std::make_unique<Memory>();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDelete): clang 14 ends a thread_local at the brace.
  return *memory;
}

}  // namespace huff
