#pragma once

#include <array>
#include <cstddef>

#include "entropy/sample.hpp"

namespace huff::native {

// Cuts a chunk of plain bytes into halves or quarters where its statistics change enough to pay
// for more codes. Executables and archives do; most text does not.
class BlockCuts {
 public:
  static constexpr std::size_t kMaxParts = 4;

  struct Part {
    Bytes bytes;
    Sample sample;
  };

  explicit BlockCuts(Bytes chunk);

  [[nodiscard]] std::span<const Part> parts() const { return {parts_.data(), count_}; }

 private:
  std::uint64_t cut(Bytes bytes, unsigned halvings, Sample& sample);

  std::array<Part, kMaxParts> parts_;
  std::size_t count_ = 0;
};

}  // namespace huff::native
