#pragma once

#include <string>
#include <vector>

#include "measure.hpp"

namespace huff::bench {

void print_table(const std::string& title, const std::vector<Codec>& codecs,
                 const Results& results);

// The geometric mean of each figure.
Results geometric_mean(const std::vector<Results>& all);

}  // namespace huff::bench
