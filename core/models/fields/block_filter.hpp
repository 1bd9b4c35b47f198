#pragma once

#include <bitset>
#include <cstddef>

#include <huff/literal.hpp>

#include "models/fields/block_start.hpp"

namespace huff::native::fields {

// Of a longer literal, only so many bytes are looked for.
inline constexpr std::size_t kMaxLiteralBytes = 64;
// Bit i stands for the border before byte i of a literal.
using Borders = std::bitset<kMaxLiteralBytes + 1>;

// A field block is its own index: its text holds all glue, and each distinct value or its shape.
// This answers from those what the block may hold. Every call throws Damage or UnknownFeature.
class BlockFilter {
 public:
  // `payload` starts with that of the block, and may go on.
  BlockFilter(Workspace& workspace, const Block& block, Bytes payload);

  // Where in the literal a glue could start or end.
  [[nodiscard]] Borders borders_in(const Literal& literal) const;

  // Each is false only if no glue and no value holds `part`, which has no mark. The first asks the
  // text alone. The second also prints the values of the shapes that fit, which takes longer.
  [[nodiscard]] bool may_hold(const Literal& part) const;
  bool holds(const Literal& part);

 private:
  [[nodiscard]] Bytes text() const { return {block_.text.data(), block_.text_bytes}; }

  const Bytes payload_;
  const std::size_t payload_bytes_;
  PayloadReader in_;
  BlockStart block_;
  const std::size_t glue_bytes_;
};

}  // namespace huff::native::fields
