#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <huff/error.hpp>
#include <huff/spool.hpp>
#include <huff/stream.hpp>
#include <standard/consumer.hpp>

namespace huff::standard {

// Decodes a stream on its way to another consumer: a Content-Encoding, or the `from` of a
// conversion. A call either decodes or passes on. It decodes no more until `content` has taken what
// there is, so its memory does not depend on how far the stream expands.
class Unwrapper final : public Consumer, private Sink {
 public:
  // May throw something else in place of the decoder's complaint.
  using Blame = void (*)(const Error&);

  // The first three must outlive it. Without an allowance, a call's output waits in plain memory.
  Unwrapper(
      Coder& decoder, SpoolAllowance* allowance, Consumer& content,
      Blame blame = [](const Error&) {})
      : decoder_(decoder), blame_(blame), allowance_(allowance), content_(content) {}

  [[nodiscard]] std::size_t write(std::span<const std::byte> in) override;
  // Declares the end of the stream. Call it until it returns true.
  [[nodiscard]] bool finish();

  [[nodiscard]] std::uint64_t taken_bytes() const { return taken_bytes_; }
  // Passed on or not.
  [[nodiscard]] std::uint64_t decoded_bytes() const { return decoded_bytes_; }

 private:
  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;
  // Returns false if there was nothing to pass on.
  bool pass_on();

  Coder& decoder_;
  const Blame blame_;
  SpoolAllowance* const allowance_;
  Consumer& content_;
  // What one call decoded: first the buffer from begin_ to end_, then the spool from spool_begin_.
  std::vector<std::byte> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::optional<Spool> spool_;
  std::uint64_t spool_begin_ = 0;
  std::uint64_t taken_bytes_ = 0;
  std::uint64_t decoded_bytes_ = 0;
  bool has_ended_ = false;
};

}  // namespace huff::standard
