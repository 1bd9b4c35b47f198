#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "support/bytes.hpp"

namespace huff::native::fields {

// A column's new values, sorted by their spelling. The values of one shape so lie side by side,
// where they differ least and are printed by one loop.
class Groups {
 public:
  // `spellings` is not empty.
  explicit Groups(Bytes spellings)
      : spellings_(spellings),
        is_one_(std::memcmp(spellings.data(), spellings.data() + 1, spellings.size() - 1) == 0) {
    if (is_one_) {
      std::fill(starts_.begin() + spellings[0] + 1, starts_.end(), spellings.size());
    } else {
      // Neighbours mostly have one spelling, and apart their counts do not wait for each other.
      std::array<std::array<std::uint32_t, 256>, 4> counts{};
      for (std::size_t i = 0; i < spellings.size(); ++i) {
        ++counts[i % 4][spellings[i]];
      }
      for (std::size_t i = 0; i < 256; ++i) {
        starts_[i + 1] = starts_[i] + counts[0][i] + counts[1][i] + counts[2][i] + counts[3][i];
      }
    }
  }

  [[nodiscard]] bool is_one() const { return is_one_; }
  // `spelling` is at most 256.
  [[nodiscard]] std::size_t start(std::size_t spelling) const { return starts_[spelling]; }
  [[nodiscard]] std::size_t size(std::size_t spelling) const {
    return start(spelling + 1) - start(spelling);
  }

  // Calls `visit` with each value's index, and its rank among the sorted ones.
  template <typename Visit>
  void for_each(Visit visit) const {
    auto ranks = starts_;
    for (std::size_t i = 0; i < spellings_.size(); ++i) {
      visit(i, ranks[spellings_[i]]++);
    }
  }

 private:
  Bytes spellings_;
  bool is_one_;
  std::array<std::uint32_t, 256 + 1> starts_{};
};

}  // namespace huff::native::fields
