#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "models/fields/shapes.hpp"
#include "models/fields/text_search.hpp"

// A *stencil* is the shape of IDs of one length, such as UUIDs and hashes: the bytes that they all
// share, and a mark for each other byte. Only those go to the block's text, so no end and no
// dash takes a code there, and a hexadecimal digit takes exactly four bits.
namespace huff::native::fields {

inline constexpr Byte kHoleMark = 4;

class Stencil {
 public:
  // The bytes from `first_mark` to `last_mark` are its holes. Throws Damage.
  explicit Stencil(Bytes text, Byte first_mark = kHoleMark, Byte last_mark = kHoleMark);

  // It may read kOverreadBytes past the value.
  [[nodiscard]] bool fits(Bytes value) const;

  [[nodiscard]] std::size_t hole_bytes() const { return hole_bytes_; }
  // Copies the bytes of a value's holes. It reads and writes up to a vector too many.
  void cut(const Byte* value, Byte* holes) const;
  // Prints values to `start` of `text`, which is a Buffer, and fills in where they lie. Their
  // holes lie `stride_bytes` apart, and it reads up to a vector on both sides of them.
  void fill(const Byte* holes, std::size_t stride_bytes, std::span<Extent> values, Byte* text,
            std::uint32_t start) const;

 private:
  static constexpr std::size_t kVectors = kMaxShapeBytes / sizeof(TextVector);

  // Neighbouring holes within one vector of the value.
  struct Run {
    TextVector lanes;
    Byte start;       // In the value.
    Byte hole_start;  // Among the holes.
  };

  std::array<TextVector, kVectors> fixed_{};  // With zeros in the holes.
  std::array<TextVector, kVectors> is_fixed_{};
  std::array<Run, kMaxShapeBytes / 2> runs_;
  std::array<Byte, kVectors + 1> first_run_{};  // Of each vector, and then the count of runs.
  std::uint32_t size_bytes_;
  std::size_t hole_bytes_ = 0;
};

// A few stencils that fit nearly all of these values, or none.
std::vector<ShapeText> find_stencils(std::span<const Bytes> sample);

}  // namespace huff::native::fields
