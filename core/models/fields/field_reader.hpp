#pragma once

#include "models/model.hpp"

namespace huff::native::fields {

void read_fields(PayloadReader& in, const BlockTarget& target);

}  // namespace huff::native::fields
