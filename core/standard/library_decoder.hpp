#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <huff/stream.hpp>

#include "formats/idle_input.hpp"
#include "standard/budgeted_heap.hpp"

namespace huff::standard {

// Drives a library's decoder in bounded calls, and holds it to the size limit and the budgets.
class LibraryDecoder : public Decoder {
 public:
  std::size_t write(std::span<const std::byte> in, Sink& out) final;
  bool finish(Sink& out) final;

  [[nodiscard]] Format format() const final { return format_; }

 protected:
  // The most that a call takes, and the most that it gives.
  static constexpr std::size_t kStepBytes = std::size_t{128} << 10;

  LibraryDecoder(Format format, const DecodeOptions& options)
      : options_(options), heap_(options.spool), format_(format) {}

  // Removes what it reads from the front of `in`, which lies at offset_bytes_, and returns the
  // bytes that it wrote. `in` is empty only when the call before filled `out`.
  virtual std::size_t decode(std::span<const std::byte>& in, std::span<std::byte> out) = 0;
  // Completes "it ends ...". Empty where the input may end.
  [[nodiscard]] virtual std::string_view place() const = 0;
  // Whether the next input is only passed over, which takes next to no time.
  [[nodiscard]] virtual bool is_skipping() const { return false; }

  const DecodeOptions options_;
  BudgetedHeap heap_;
  std::uint64_t offset_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;

 private:
  const Format format_;
  IdleInputLimit idle_input_;
  bool may_hold_output_ = false;
};

}  // namespace huff::standard
