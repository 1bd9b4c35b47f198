#pragma once

#include <cstddef>
#include <cstdint>

#include "entropy/block.hpp"

// What the writer and the reader of field blocks share. docs/internals/native-fields.md specifies
// them.
//
// Text is a sequence of *fields*. A field is some *glue* (fixed text, such as `","port":`) and
// then a *value*. A *node* is a distinct glue, with the *column* that takes the value after it.
// A block holds the nodes, the sequence of node numbers, and the columns. A column numbers its
// values as they first appear, and says for each field whether a *guess* has the number right,
// which earlier number it is, or that the value is new. New values are *spelt* as text, in a
// *shape* (a number or an ID), or as a copy of an earlier field.
namespace huff::native::fields {

inline constexpr std::size_t kMaxFields = std::size_t{1} << 21;
inline constexpr std::size_t kMaxNodes = 65535;
inline constexpr std::size_t kMaxColumns = 4096;
// A guess or a copy looks at most this many fields back.
inline constexpr std::size_t kMaxDistance = 255;
// Of a count or a size.
inline constexpr std::size_t kCountBytes = 3;
// Ends each value and each shape in the block's text, so none of them holds it.
inline constexpr Byte kValueEnd = '\n';

enum class Guess : Byte {
  none = 0,
  previous = 1,  // The column's value before.
  context = 2,   // Its value when one or two earlier fields last had the values that they have now.
};

struct GuessRule {
  Guess kind = Guess::none;
  // The rest is for `context`.
  Byte distance = 0;         // How many fields back, from 1.
  Byte second_distance = 0;  // The same for a context of two fields, else 0.
  Byte table_bits = 0;       // How many of the context's low bits tell it from others.
};

// A context is its first field, plus this times its second.
constexpr std::uint32_t second_factor(Byte second_distance) {
  return second_distance != 0 ? 0x9E3779B1 : 0;
}

// What a field is to the guesses of later fields: its value's number, plus this for its column.
constexpr std::uint32_t context_offset(std::size_t column) {
  return static_cast<std::uint32_t>(column * 40503);
}

// A new value's spelling is one of these two, or kFirstShape plus the number of its shape.
inline constexpr Byte kSpeltAsText = 0;
inline constexpr Byte kSpeltAsCopy = 1;
inline constexpr Byte kFirstShape = 2;
inline constexpr std::size_t kMaxShapes = 256 - kFirstShape;

// In place of the width of a column's integers: its shapes are stencils.
inline constexpr Byte kWidthOfStencils = 0;

// The width of a list's numbers if all are below `count`.
constexpr std::size_t width_for(std::size_t count) {
  return count <= 256 ? 1 : count <= 65536 ? 2 : 4;
}

// Where some bytes lie in a text.
struct Extent {
  std::uint32_t start;
  std::uint32_t size_bytes;
};

}  // namespace huff::native::fields
