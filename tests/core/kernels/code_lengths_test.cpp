#include "huffman/code_lengths.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <queue>
#include <random>
#include <vector>

namespace huff {
namespace {

using Counts = std::vector<std::uint32_t>;

std::uint64_t huffman_bits(const Counts& counts) {
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> queue;
  for (const std::uint32_t count : counts) {
    if (count != 0) {
      queue.push(count);
    }
  }
  std::uint64_t bits = 0;
  while (queue.size() > 1) {
    std::uint64_t merged = queue.top();
    queue.pop();
    merged += queue.top();
    queue.pop();
    queue.push(merged);
    bits += merged;
  }
  return bits;
}

struct Outcome {
  std::uint64_t bits = 0;
  unsigned longest_bits = 0;
};

// Expects a complete code within the limit, for just the symbols that occur.
Outcome checked_code(const Counts& counts, unsigned limit_bits) {
  std::vector<std::uint8_t> lengths(counts.size(), 99);
  limited_code_lengths(counts, limit_bits, lengths);
  Outcome outcome;
  std::uint32_t used = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    EXPECT_EQ(lengths[i] == 0, counts[i] == 0);
    used += lengths[i] == 0 ? 0 : 32768 >> lengths[i];
    outcome.bits += std::uint64_t{counts[i]} * lengths[i];
    outcome.longest_bits = std::max<unsigned>(outcome.longest_bits, lengths[i]);
  }
  EXPECT_EQ(used, 32768);
  EXPECT_LE(outcome.longest_bits, limit_bits);
  return outcome;
}

TEST(CodeLengths, ALoneSymbolGetsOneBitAndNoSymbolNone) {
  std::vector<std::uint8_t> lengths(3, 99);
  limited_code_lengths(Counts{0, 9, 0}, 15, lengths);
  EXPECT_EQ(lengths, (std::vector<std::uint8_t>{0, 1, 0}));
  limited_code_lengths(Counts{0, 0, 0}, 15, lengths);
  EXPECT_EQ(lengths, (std::vector<std::uint8_t>{0, 0, 0}));
}

TEST(CodeLengths, EqualHuffmanWhereTheLimitDoesNotBind) {
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    Counts counts(2 + random() % (round % 2 == 0 ? 12 : kMaxAlphabetSize - 1));
    const unsigned scale_bits = 1 + random() % 14;
    for (std::uint32_t& count : counts) {
      count = random() % (2U << random() % scale_bits);
    }
    ++counts.front();
    ++counts.back();
    const Outcome outcome = checked_code(counts, 15);
    if (outcome.longest_bits < 15) {
      ASSERT_EQ(outcome.bits, huffman_bits(counts)) << round;
    } else {
      ASSERT_LE(outcome.bits, huffman_bits(counts) * 1002 / 1000) << round;
    }
  }
}

TEST(CodeLengths, TheDeepestTreeStaysCompleteUnderEveryLimit) {
  for (Counts counts = {1, 1, 1, 3}; counts.size() <= 30;) {
    for (unsigned limit_bits = 5; limit_bits <= 15; ++limit_bits) {
      EXPECT_EQ(checked_code(counts, limit_bits).longest_bits,
                std::min<std::size_t>(limit_bits, counts.size() - 1));
    }
    counts.push_back(counts.back() + counts[counts.size() - 2]);
  }
}

TEST(CodeLengths, AFullAlphabetFitsALimitWithNoRoomToSpare) {
  Counts counts(256);
  std::iota(counts.begin(), counts.end(), 1);
  EXPECT_EQ(checked_code(counts, 8).bits, 8 * 256 * 257 / 2);
}

}  // namespace
}  // namespace huff
