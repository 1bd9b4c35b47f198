#pragma once

#include <cstddef>

#include "entropy/plane_code.hpp"

// A PlaneCode as it is stored: runs of byte values, then their lengths in equal fields.
namespace huff::native {

// No table is longer: 8 bits, the run count, at most 1.5 bits a value for runs, 4 for its length.
inline constexpr std::size_t kMaxTableBytes = 192;

// Returns the table's size. `out` holds kMaxTableBytes and kernels::kSlackBytes.
std::size_t write_code_table(const PlaneCode& code, Byte* out);

// Returns the size of the table at `in`, and throws Damage unless it is a complete code in its one
// valid spelling. Reads up to kMaxTableBytes and kernels::kSlackBytes, whatever the table's size.
std::size_t read_code_table(const Byte* in, PlaneCode& code);

}  // namespace huff::native
