#pragma once

#include <cstdint>

namespace huff {

// The machine's memory, or the limit of the process's control groups if that is less.
// `threads = 0` stays within a quarter of it.
std::uint64_t usable_memory_bytes();

}  // namespace huff
