#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "entropy/byte_plane.hpp"

// Quick estimates of what lists will take, in bits. They use integers alone, so that every CPU
// makes the same choices.
namespace huff::native::fields {

// A bitmap of `count` bits, of which `ones` are set.
inline std::uint64_t bitmap_cost(std::size_t ones, std::size_t count) {
  return bitmap_bits(ones, count, count);
}

// Some stretches of neighbours from a list that has not been made yet.
class ListSample {
 public:
  // The list has `total` integers: `at(i)` for each i below `count` for which `is_listed(i)` holds.
  template <typename IsListed, typename At>
  ListSample(std::size_t total, std::size_t count, IsListed is_listed, At at) : total_(total) {
    const std::size_t stretches = std::clamp(total / (4 * kStretch), kMinStretches, kMaxStretches);
    for (std::size_t stretch = 0; stretch < stretches && total != 0; ++stretch) {
      const std::size_t first = size_;
      const std::size_t end = count * (stretch + 1) / stretches;
      for (std::size_t i = count * stretch / stretches; i < end && size_ < first + kStretch; ++i) {
        integers_[size_] = at(i);
        size_ += is_listed(i) ? 1 : 0;
      }
      ends_[stretch] = static_cast<std::uint16_t>(size_);
    }
  }

  // The whole list as integers, or as their differences.
  [[nodiscard]] std::uint64_t cost() const;
  // The same, or with a code for each value, if all are below 256.
  [[nodiscard]] std::uint64_t cost_as_bytes() const;

 private:
  static constexpr std::size_t kStretch = 32;
  static constexpr std::size_t kMinStretches = 2;
  static constexpr std::size_t kMaxStretches = 16;

  std::array<std::int64_t, kMaxStretches * kStretch> integers_;
  std::array<std::uint16_t, kMaxStretches> ends_{};
  std::size_t size_ = 0;
  const std::size_t total_;
};

}  // namespace huff::native::fields
