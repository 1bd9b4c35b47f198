#pragma once

#include <utility>

#include "kernels/generic/memory.hpp"

namespace huff::kernels {
namespace {

// Moves between the 32-bit lanes of a vector.
template <typename Isa>
struct WordLanes {
  using Words = VectorOf<std::uint32_t, Isa::kWidth>;
  static constexpr std::size_t kCount = Isa::kWidth / sizeof(std::uint32_t);

  static Words all(std::size_t value) { return Words{} + static_cast<std::uint32_t>(value); }

  static Words indexes() {
    return []<std::size_t... kLane>(std::index_sequence<kLane...>) { return Words{kLane...}; }
    (kEach);
  }

  // In each lane the value kBy places earlier, where `before` comes just before `words`.
  template <std::size_t kBy>
  static Words shifted(Words before, Words words) {
    return [&]<std::size_t... kLane>(std::index_sequence<kLane...>) {
      return __builtin_shufflevector(before, words, (kCount + kLane - kBy)...);
    }
    (kEach);
  }

  // The last lane's value in every lane.
  static Words last(Words words) {
    return [&]<std::size_t... kLane>(std::index_sequence<kLane...>) {
      return __builtin_shufflevector(words, words, (kLane | (kCount - 1))...);
    }
    (kEach);
  }

  template <std::size_t kBy = 1>
  static Words running_maximum(Words words) {
    if constexpr (kBy == kCount) {
      return words;
    } else if constexpr (kCount == 8) {
      // AVX2 is slow to move lanes between the halves of a vector.
      const auto raise = [&](Words earlier) { words = words > earlier ? words : earlier; };
      raise(__builtin_shufflevector(words, words, 0, 0, 1, 2, 4, 4, 5, 6));
      raise(__builtin_shufflevector(words, words, 0, 0, 0, 1, 4, 4, 4, 5));
      raise(__builtin_shufflevector(words, words, 0, 0, 0, 0, 3, 3, 3, 3));
      return words;
    } else {
      const Words earlier = shifted<kBy>(Words{}, words);
      return running_maximum<2 * kBy>(words > earlier ? words : earlier);
    }
  }

 private:
  static constexpr auto kEach = std::make_index_sequence<kCount>();
};

}  // namespace
}  // namespace huff::kernels
