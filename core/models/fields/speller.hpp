#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/workspace.hpp"
#include "models/fields/stencil.hpp"

namespace huff::native::fields {

// Finds the shapes that come often among a column's distinct values: of numbers, or else stencils.
class Speller {
 public:
  // `values` lie in `content`. A sixteenth of them and `min_sampled` more decide, but at most 64.
  Speller(Workspace& workspace, const Byte* content, std::span<const Extent> values,
          std::size_t min_sampled);

  // For each value: kSpeltAsText or its shape, and for a number its integer.
  const Scratch<Byte> spellings;
  const Scratch<std::int64_t> integers;
  std::vector<ShapeText> shapes;
  std::vector<Stencil> stencils;  // For each of `shapes`, if they are no numbers.
  std::size_t number_count = 0;

 private:
  void parse_all(Workspace& workspace, const Byte* content, std::span<const Extent> values,
                 Scale scale);
};

}  // namespace huff::native::fields
