#pragma once

#include <string>
#include <vector>

#include "measure.hpp"

namespace huff::bench {

void print_table(const std::string& title, const std::vector<Row>& rows);

// Prints each codec's geometric means over the tables that have it, then its worst files.
void print_summary(const std::string& title, const std::vector<Table>& tables);

}  // namespace huff::bench
