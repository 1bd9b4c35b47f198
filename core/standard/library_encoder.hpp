#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include <huff/spool.hpp>
#include <huff/stream.hpp>

#include "standard/budgeted_heap.hpp"

namespace huff::standard {

// Drives a library's encoder, with one step of input in each call. Steps have a fixed size, so a
// call is bounded and the output does not depend on how the input is cut.
//
// The first MiB is gathered first. If the input ends there, the library learns its size before it
// starts, and takes tables to match: a few KiB for a short message in place of up to 90 MiB.
class LibraryEncoder : public Encoder {
 public:
  std::size_t write(std::span<const std::byte> in, Sink& out) final;
  bool flush(Sink& out) final;
  bool finish(Sink& out) final;

 protected:
  // What follows a step.
  enum class Then { more, flush, end };

  // `step_bytes` is a power of two, up to kHeadBytes.
  LibraryEncoder(SpoolAllowance* allowance, std::size_t step_bytes);

  // Called once, first. The size is unset for an input of kHeadBytes or more, or one that is
  // flushed.
  virtual void start(std::optional<std::size_t> size_bytes, BudgetedHeap& heap) = 0;
  // Takes all of `step`. One before a flush or the end is shorter than the others, and may be
  // empty.
  virtual void encode(std::span<const std::byte> step, Then then, Sink& out) = 0;

  static constexpr std::size_t kHeadBytes = std::size_t{1} << 20;

 private:
  bool encode_gathered_step(Sink& out);
  void gather(std::span<const std::byte> bytes, std::size_t most_bytes);

  SpoolAllowance* const allowance_;
  const std::size_t step_bytes_;
  BudgetedHeap input_heap_;
  std::pmr::vector<std::byte> gathered_{&input_heap_};
  std::size_t encoded_bytes_ = 0;             // Of gathered_.
  std::optional<BudgetedHeap> library_heap_;  // Set at the start.
  bool is_finished_ = false;
};

}  // namespace huff::standard
