#pragma once

#include <optional>

#include <huff/options.hpp>

#include "entropy/block.hpp"

namespace huff::native {

struct LayoutChoice {
  [[nodiscard]] std::size_t width_bytes() const { return layout ? layout->type.width_bytes : 1; }

  // Nothing means plain bytes. A layout leaves the block at least one element.
  std::optional<Layout> layout;
  std::size_t size_bytes;  // Predicted.
  unsigned age = 0;        // The blocks since other layouts were tried.
};

// Picks element width (unless `element` names it), offset and transform from a sample of `block`.
std::optional<Layout> choose_layout(Bytes block, Element element);

// The same choice with its size, or nothing where no model of numbers is worth trying: for plain
// text, for a few bytes, and for an `element` of one byte. An `element` that has no planes
// counts as automatic. The layout of `last`, the choice for the block before, is kept for a few
// blocks while it predicts about the same size.
std::optional<LayoutChoice> weigh_layouts(Bytes block, Element element, const LayoutChoice& last);

}  // namespace huff::native
