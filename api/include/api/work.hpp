#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <huff/executor.hpp>
#include <huff/options.hpp>

namespace huff::api {

// What a request's next step may cost, which decides the thread that takes it. Cheapest first.
enum class Work {
  brief,     // About a millisecond, which an event loop can spare.
  moderate,  // Up to some tens of milliseconds, or a wait for the disk.
  slow,      // Up to a whole segment at the highest level.
};

// What runs a request's steps, and its coders' segments.
class Runner : public Executor {
 public:
  // Call it exactly once, on any thread. It neither blocks nor throws.
  using Resume = std::function<void()>;

  // After the present step, the request waits for the result to be called. It holds no thread
  // meanwhile, and does not end even if its client leaves.
  [[nodiscard]] virtual Resume pause() = 0;
};

// The cost of a step in encoding `size_bytes` in all.
Work encoding_work(Format format, int level, std::uint64_t size_bytes);

// The cost of a step in decoding. `size_bytes` is the larger of the input and the output so far.
Work decoding_work(std::uint64_t size_bytes, std::optional<Format> format = std::nullopt);

}  // namespace huff::api
