#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "models/fields/shapes.hpp"
#include "models/fields/stencil.hpp"

namespace huff::native::fields {

// How many values are printed at once, and the most that one takes.
inline constexpr std::size_t kPrintBatch = 128;
inline constexpr std::size_t kMaxPrintedBytes = kMaxShapeBytes + kMaxDigits + 3;

// Prints the numbers of one shape.
class NumberPrinter {
 public:
  // Throws Damage.
  explicit NumberPrinter(Bytes shape) : shape_(shape), stencil_(shape, kDigitMark, kSixMark) {}

  // Prints 1 to kPrintBatch integers to `start` of `text`, which is a Buffer, and fills in where
  // their `values` lie. Throws Damage.
  void print(const std::int64_t* integers, std::span<Extent> values, Byte* text,
             std::uint32_t start) const;

 private:
  const NumberShape shape_;
  const Stencil stencil_;  // For a shape of digits.
};

}  // namespace huff::native::fields
