#pragma once

#include "entropy/plane_code.hpp"
#include "entropy/sample.hpp"

namespace huff::native {

// Makes a code for the plane that `sample` was taken from, which holds two values or more. Returns
// false if it is plain that the code would save nothing. Unless it `may_escape`, the code holds
// only the values of the sample.
bool design_code(const Sample& sample, bool may_escape, PlaneCode& code);

}  // namespace huff::native
