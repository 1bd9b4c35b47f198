#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <huff/options.hpp>

#include "support/inputs.hpp"

// Seeded data of the kinds that the native format has special means for, and a view of its blocks.
namespace huff::test {

constexpr std::size_t kBlock = 65536;
constexpr std::size_t kSegment = kMiB;

// Normally distributed floats of 4 or 8 bytes, or the upper halves of the former (bfloat16).
Bytes weights(std::size_t size_bytes, std::size_t width_bytes);
// 16-bit tones with some noise, one for each channel.
Bytes audio(std::size_t size_bytes, std::size_t channels);
// Integers that rise by `step`.
Bytes counter(std::size_t size_bytes, std::size_t width_bytes, std::uint64_t step);
// Words of falling frequency.
Bytes text(std::size_t size_bytes);

// `in` encoded at level 0.
Bytes version1(const Bytes& in, EncodeOptions options = {});

// A stream of version 1 cut into its header, each block and its end marker.
std::vector<Bytes> units_of(const Bytes& stream);

}  // namespace huff::test
