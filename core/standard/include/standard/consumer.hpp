#pragma once

#include <cstddef>
#include <span>

namespace huff::standard {

// Takes a stream of bytes at its own pace.
class Consumer {
 public:
  virtual ~Consumer() = default;

  // Does bounded work. Takes a prefix of `in`, perhaps an empty one, and returns its size; call
  // again with the rest.
  [[nodiscard]] virtual std::size_t write(std::span<const std::byte> in) = 0;
};

}  // namespace huff::standard
