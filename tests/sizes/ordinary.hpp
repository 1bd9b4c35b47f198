#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "support/inputs.hpp"

namespace huff::test {

struct OrdinaryInput {
  std::string recipe;  // How it was made, in a few words.
  Bytes bytes;
};

// An array, a table or a text as programs make them. The seed picks a series of numbers, how they
// are stored or printed, and how the result repeats.
OrdinaryInput ordinary_input(std::uint32_t seed, std::size_t size_bytes);

// An array of floats of 4 or 8 bytes, which has the same values in either byte order.
OrdinaryInput ordinary_floats(std::uint32_t seed, std::size_t size_bytes, bool is_big_endian);

}  // namespace huff::test
