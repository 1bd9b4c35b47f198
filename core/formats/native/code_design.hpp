#pragma once

#include <optional>

#include "formats/native/code.hpp"
#include "formats/native/sample.hpp"

namespace huff::native {

// A code for the plane that `sample` was taken from, which holds two values or more. Nothing if
// the best code is eight bits for each value.
std::optional<Code> design_code(const Sample& sample);

}  // namespace huff::native
