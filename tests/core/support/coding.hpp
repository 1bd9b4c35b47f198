#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>

#include <huff/huff.hpp>

#include "support/inputs.hpp"

// Ways to drive the library from a test.
namespace huff::test {

// Hands out reservations of the exact size, filled with rubbish, so an overrun or a gap shows.
class VectorSink final : public Sink {
 public:
  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;

  Bytes bytes;

 private:
  Bytes reserved_;
};

// The one-shot calls, with input and output against guard pages.
Bytes encoded(std::span<const std::byte> in, const EncodeOptions& options = {});
Bytes decoded(std::span<const std::byte> in, std::size_t capacity_bytes,
              const DecodeOptions& options = {});

// The long form of `in`, with a flush after each `segment_bytes`.
Bytes flushed(std::span<const std::byte> in, std::size_t segment_bytes,
              const EncodeOptions& options = {});

// Feeds `in` to `coder` in parts of `part_bytes`, and finishes.
Bytes streamed(Coder& coder, std::span<const std::byte> in, std::size_t part_bytes);

// The code of the huff::Error that `call` throws, if it does.
std::optional<ErrorCode> error_of(const std::function<void()>& call);

inline constexpr std::array kEveryCpu = {Cpu::portable, Cpu::avx2, Cpu::avx512, Cpu::neon};

bool is_supported(Cpu cpu);

// Calls `body` on each CPU path that the machine has. Its first call names the others.
void for_each_cpu(const std::function<void(Cpu)>& body);

}  // namespace huff::test
