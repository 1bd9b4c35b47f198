#pragma once

#include <cstddef>
#include <span>

namespace huff::test {

// Memory that ends at a page no one may touch. It catches the vector loads and stores that
// sanitizers do not see.
class GuardedBuffer {
 public:
  explicit GuardedBuffer(std::size_t size_bytes);
  explicit GuardedBuffer(std::span<const std::byte> content);
  GuardedBuffer(const GuardedBuffer&) = delete;
  GuardedBuffer& operator=(const GuardedBuffer&) = delete;
  ~GuardedBuffer();

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }

 private:
  std::span<std::byte> mapping_;
  std::span<std::byte> bytes_;
};

}  // namespace huff::test
