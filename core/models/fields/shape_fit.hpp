#pragma once

#include <cstddef>
#include <set>
#include <string>

#include <huff/literal.hpp>

#include "models/fields/stencil.hpp"

namespace huff::native::fields {

// How a literal could lie in the values that are printed from shapes, with at least one of its
// bytes where the shape has a mark.
struct ShapeFit {
  // Every mark in `text` is taken for one of a shape, so `text` may be a shape or all of a block's
  // text. A decimal has at most `most_digits`. The literal holds no mark.
  ShapeFit(Bytes text, const Literal& literal, std::size_t most_digits = SIZE_MAX);

  std::size_t end = 0;  // Just after the last mark at which it fits, or 0 if there is none.
  bool fits_number = false;
  // For each way in which it fits a stencil, its bytes in the holes. More than kMaxHoles are not
  // worth a search each, and stand for any.
  std::set<std::string> holes;
  static constexpr std::size_t kMaxHoles = 6;
};

constexpr bool is_mark(Byte byte) { return byte >= kDigitMark && byte <= kHoleMark; }

inline bool is_in(Bytes text, const Literal& literal) {
  return literal.find({reinterpret_cast<const char*>(text.data()), text.size()}, 0) !=
         std::string_view::npos;
}

// Whether the `size_bytes` of the literal from `from` on equal those at `text`.
bool agrees(const Literal& literal, std::size_t from, const Byte* text, std::size_t size_bytes);

}  // namespace huff::native::fields
