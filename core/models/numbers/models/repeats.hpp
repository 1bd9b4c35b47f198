#pragma once

#include "models/numbers/model.hpp"

// A column as a bitmap of the numbers that are no repeats, and a column of those, whose model is
// below `limit`. Decimals keep their corrections this way too.
namespace huff::native {

std::uint64_t bits_without_repeats(const ColumnSample& sample, kernels::Repeats repeats,
                                   ModelId limit);
// Spoils the column.
void write_without_repeats(const Column& column, kernels::Repeats repeats, ModelId limit,
                           PayloadWriter& out);
void read_without_repeats(PayloadReader& in, const Column& column, kernels::Repeats repeats,
                          ModelId limit);

}  // namespace huff::native
