#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <span>

#include "standard/budgeted_heap.hpp"

namespace huff::standard {

// A fair choice among any number of samples, in fixed memory, laid out as libzstd's trainer takes
// them. At first it keeps all. Whenever it is full it drops each with a chance of one half, and
// from then on is half as likely to keep a new one. The seed is fixed.
class Samples {
 public:
  // The trainer looks no further into a sample.
  static constexpr std::size_t kMaxSampleBytes = std::size_t{128} << 10;

  Samples(std::size_t capacity_bytes, SpoolAllowance* allowance);
  Samples(const Samples&) = delete;
  Samples& operator=(const Samples&) = delete;
  ~Samples();

  // Adds to the sample that is open. Between two calls of settle(), at most kMaxSampleBytes.
  void append(std::span<const std::byte> bytes);
  void close();
  // Puts the closed samples in a random order. It needs a copy of them for the moment.
  void shuffle();
  // Charges the budgets for what is kept. Throws as BudgetedHeap::settle() does.
  void settle();

  [[nodiscard]] const std::byte* bytes() const { return bytes_; }
  [[nodiscard]] std::span<const std::size_t> sizes() const { return {sizes_, count_}; }

 private:
  void drop_half();

  const std::size_t capacity_bytes_;
  BudgetedHeap heap_;
  std::size_t* const sizes_;  // One allocation holds the sizes, then the bytes.
  std::byte* const bytes_;
  std::size_t count_ = 0;
  std::size_t closed_bytes_ = 0;
  std::size_t open_bytes_ = 0;
  std::mt19937_64 random_{1};
  std::uint64_t one_in_ = 1;  // The odds of keeping a new sample.
};

}  // namespace huff::standard
