#pragma once

#include "models/fields/splitter.hpp"
#include "models/fields/tuning.hpp"

namespace huff::native::fields {

// Splits samples of `text`, and sets the rules of their places: which hold a constant, labels or
// strings to cut into words, and which share a column. Returns false if they show no templates.
bool learn_places(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                  Places& places);

}  // namespace huff::native::fields
