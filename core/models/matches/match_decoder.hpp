#pragma once

#include "models/matches/match_block.hpp"
#include "models/model.hpp"

namespace huff::native {

// A block of the type `matches` or `few_matches`.
void read_matches(PayloadReader& payload, const BlockTarget& target);

}  // namespace huff::native
