#pragma once

#include <array>
#include <bitset>
#include <cstddef>

#include <huff/literal.hpp>

#include "models/fields/block_start.hpp"

namespace huff::native::fields {

// Of a longer literal, only so many bytes are looked for.
inline constexpr std::size_t kMaxLiteralBytes = 64;
// Bit i stands for the border before byte i of a literal.
using Borders = std::bitset<kMaxLiteralBytes + 1>;

// Where glue agrees with a literal.
struct GlueFit {
  Borders starts;
  std::array<Borders, kMaxLiteralBytes> ends_by_start;  // Of glue that ends within the literal.
  Borders ends_of_earlier;                              // Of glue that starts before it.
};

// A field block is its own index: its text holds all glue, and each distinct value or its shape.
// This answers from those what the block may hold. Every call throws Damage or UnknownFeature.
class BlockFilter {
 public:
  // `payload` starts with that of the block, and may go on.
  BlockFilter(Workspace& workspace, const Block& block, Bytes payload);

  void add_glue(const Literal& literal, GlueFit& fit) const;

  // False only if no value ends with `part`, which has no mark.
  [[nodiscard]] bool may_end_value(const Literal& part) const;

  // Each is false only if no glue and no value holds `part`, which has no mark. The first asks the
  // text alone. The second also prints the values of the shapes that fit, which takes longer.
  [[nodiscard]] bool may_hold(const Literal& part) const;
  bool holds(const Literal& part);

 private:
  [[nodiscard]] Bytes text() const { return {block_.text.data(), block_.text_bytes}; }
  [[nodiscard]] Bytes values_text() const { return text().subspan(glue_bytes_); }
  [[nodiscard]] bool may_print(const Literal& part) const;

  const Bytes payload_;
  const std::size_t payload_bytes_;
  PayloadReader in_;
  BlockStart block_;
  const std::size_t glue_bytes_;
};

}  // namespace huff::native::fields
