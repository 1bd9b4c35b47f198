#pragma once

#include <cstdint>
#include <optional>

#include <huff/options.hpp>

namespace huff::api {

// What a request's next step may cost, which decides the thread that takes it. Cheapest first.
enum class Work {
  brief,     // About a millisecond, which an event loop can spare.
  moderate,  // Up to some tens of milliseconds, or a wait for the disk.
  slow,      // Up to a whole segment at the highest level.
};

// The cost of a step in encoding `size_bytes` in all.
Work encoding_work(Format format, int level, std::uint64_t size_bytes);

// The cost of a step in decoding. `size_bytes` is the larger of the input and the output so far.
Work decoding_work(std::uint64_t size_bytes, std::optional<Format> format = std::nullopt);

}  // namespace huff::api
