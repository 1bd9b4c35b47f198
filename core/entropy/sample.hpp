#pragma once

#include <cstddef>
#include <cstdint>

#include "entropy/block.hpp"

// Counting is scalar work, and all of it would take longer than the rest of the encoder together.
// So the encoder counts a sample, which depends on the bytes alone.
namespace huff::native {

inline constexpr std::size_t kMaxPickedWords = 256;

// The golden ratio's fraction, in 1/256. Its multiples spread any number of places evenly, and no
// period in the data meets the same place.
inline constexpr unsigned kGoldenStep = 158;

// Copies `words` words to `out`, one from a pseudo-random place in each of as many equal stretches
// of `bytes`, so that no period in the data can hide a value. Each `round` picks other places.
// `words` is at most kMaxPickedWords, and at most what `bytes` holds.
void pick_words(Bytes bytes, std::size_t words, unsigned round, Byte* out);

// A histogram of all or some of the bytes of a plane.
struct Sample {
  // Counts all of a small plane, and enough of a large one to predict its cost.
  static Sample of(Bytes bytes);
  // Of fewer than 65,536 bytes.
  static Sample of_all(Bytes bytes);

  void add(const Sample& other);
  // Counts more of `bytes`, until a code built from the sample loses next to nothing.
  void refine(Bytes bytes);

  // What a Huffman code would spend on the counted bytes, in 1/1024 bit; 0 if they are all equal.
  [[nodiscard]] std::uint32_t cost() const;

  // How many different ones it saw.
  [[nodiscard]] std::size_t values() const;

  kernels::Counts counts;
  std::uint32_t total;
  bool is_exact;
};

inline constexpr std::uint32_t kCostPerByte = 8 * 1024;

// Whether all bytes of `plane`, which is not empty, are equal.
bool is_run(Bytes plane);

// About what a plane will take: one of `size_bytes` bytes like those of `sample`, or `plane`.
std::size_t predicted_bytes(const Sample& sample, std::size_t size_bytes);
std::size_t predicted_bytes(Bytes plane);

}  // namespace huff::native
