#pragma once

#include <optional>

#include <huff/options.hpp>

#include "formats/native/framing.hpp"

namespace huff::native {

// Picks element width (unless `element` names it), offset and transform from a sample of `block`.
// Nothing means plain bytes. A layout leaves the block at least one element.
std::optional<Layout> choose_layout(Bytes block, Element element);

}  // namespace huff::native
