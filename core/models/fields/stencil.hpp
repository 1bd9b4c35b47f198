#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "models/fields/shapes.hpp"

// A *stencil* is the shape of IDs of one length, such as UUIDs and hashes: the bytes that they all
// share, and a mark for each other byte. Only those go to the block's text, so no end and no
// dash takes a code there, and a hexadecimal digit takes exactly four bits.
namespace huff::native::fields {

inline constexpr Byte kHoleMark = 4;

class Stencil {
 public:
  // Throws Damage.
  explicit Stencil(Bytes text);

  // It may read kOverreadBytes past the value.
  [[nodiscard]] bool fits(Bytes value) const;

  [[nodiscard]] std::size_t size_bytes() const { return text_.size_bytes; }
  [[nodiscard]] std::size_t hole_bytes() const { return hole_bytes_; }
  // From a value to the bytes of its holes, and back. `fill` writes up to kMaxPrintedBytes.
  void cut(const Byte* value, Byte* holes) const;
  void fill(const Byte* holes, Byte* value) const;

 private:
  struct Run {
    Byte start;
    Byte size_bytes;
  };

  ShapeText text_{};
  std::array<Run, kMaxShapeBytes / 2> runs_{};  // Of holes.
  std::size_t run_count_ = 0;
  std::size_t hole_bytes_ = 0;
};

// A few stencils that fit nearly all of these values, or none.
std::vector<ShapeText> find_stencils(std::span<const Bytes> sample);

}  // namespace huff::native::fields
