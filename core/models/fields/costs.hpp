#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/workspace.hpp"

// Quick estimates of what lists will take, in bits. They use integers alone, so that every CPU
// makes the same choices.
namespace huff::native::fields {

// A bitmap of `count` bits, of which `ones` are set.
std::uint64_t bitmap_cost(std::size_t ones, std::size_t count);

// Each of some integers on average, in 1/256 bit: as they are, or as differences.
std::uint64_t mean_integer_cost(std::span<const std::int64_t> integers);

// The numbers of the values that a guess misses, where each of `value_count` is new once.
std::uint64_t misses_cost(Workspace& workspace, std::span<const std::uint32_t> numbers,
                          std::size_t value_count);

// Integers are estimated from an eighth of them, but at most so many, in stretches of neighbours.
inline constexpr std::size_t kCostedStretches = 16;
inline constexpr std::size_t kCostedStretch = 32;

// The same as mean_integer_cost() for `count` integers, of which `at(index)` gives some.
template <typename At>
std::uint64_t sampled_integer_cost(std::size_t count, At at) {
  std::int64_t sample[kCostedStretches * kCostedStretch];
  const std::size_t sampled =
      std::min({count, std::size(sample), std::max(count / 8, 2 * kCostedStretch)});
  const std::size_t gap = (count - sampled) / std::max<std::size_t>(sampled / kCostedStretch, 1);
  for (std::size_t i = 0; i < sampled; ++i) {
    sample[i] = at(i + gap * (i / kCostedStretch));
  }
  return mean_integer_cost({sample, sampled});
}

}  // namespace huff::native::fields
