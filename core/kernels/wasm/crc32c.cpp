// CRC-32C without ISA-L. WebAssembly has neither a CRC nor a carry-less multiply, and tables alone
// would take as long as decoding. So XORs first shorten the input to a few KiB with the same CRC.
#include "support/crc32c.hpp"

#include <algorithm>
#include <array>

#include "kernels/generic/memory.hpp"

namespace huff {
namespace {

using kernels::Byte;
using kernels::load;
using Word = kernels::VectorOf<std::uint32_t, 16>;

// kTables[n][byte] is the remainder of `byte` followed by n zero bytes.
constexpr auto kTables = [] {
  constexpr std::uint32_t kPolynomial = 0x82F63B78;
  std::array<std::array<std::uint32_t, 256>, 8> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) {
        remainder = remainder >> 1 ^ (remainder & 1) * kPolynomial;
      }
      table[byte] = remainder;
    }
  }
  return tables;
}();

std::uint32_t by_tables(std::uint32_t remainder, const Byte* in, std::size_t size_bytes) {
  for (; size_bytes >= 8; size_bytes -= 8, in += 8) {
    const std::uint64_t word = load<std::uint64_t>(in) ^ remainder;
    remainder = 0;
    for (unsigned i = 0; i < 8; ++i) {
      remainder ^= kTables[7 - i][word >> 8 * i & 255];
    }
  }
  for (; size_bytes > 0; --size_bytes, ++in) {
    remainder = remainder >> 8 ^ kTables[0][(remainder ^ *in) & 255];
  }
  return remainder;
}

// The CRC's polynomial divides x^209 + x^144 + x^54 + x^39 + x^14 + 1, and so, by squaring, the
// same with x^128 for x. Hence a word can be dropped by adding it to five words that follow.
constexpr std::size_t kReach = 209;
constexpr std::size_t kDistances[] = {kReach - 144, kReach - 54, kReach - 39, kReach - 14, kReach};

// The word at `in` plus the dropped words that are due to it. `place` is its place among those.
Word with_dropped(const Byte* in, const Word* place) {
  Word sum = load<Word>(in);
  for (const std::size_t distance : kDistances) {
    sum ^= *(place - distance);
  }
  return sum;
}

// Drops all but the last kReach words, of which there must be more.
std::uint32_t by_dropping(std::uint32_t remainder, const Byte* in, std::size_t words) {
  // With the words before it, a batch takes 16 KiB, and so stays in the first-level cache.
  constexpr std::size_t kBatch = 1024 - kReach;
  Word dropped[kReach + kBatch];
  std::fill_n(dropped, kReach, Word{});
  // From here it reaches the first word and no other.
  dropped[0][0] = remainder;

  Word* const batch = dropped + kReach;
  for (std::size_t left = words - kReach; left > 0;) {
    const std::size_t count = std::min(left, kBatch);
    for (std::size_t i = 0; i < count; ++i, in += sizeof(Word)) {
      batch[i] = with_dropped(in, batch + i);
    }
    std::copy(dropped + count, batch + count, dropped);
    left -= count;
  }

  std::fill_n(batch, kReach, Word{});
  Word kept[kReach];
  for (std::size_t i = 0; i < kReach; ++i, in += sizeof(Word)) {
    kept[i] = with_dropped(in, batch + i);
  }
  return by_tables(0, reinterpret_cast<const Byte*>(kept), sizeof kept);
}

}  // namespace

std::uint32_t crc32c(std::uint32_t crc, std::span<const std::uint8_t> bytes) {
  std::uint32_t remainder = ~crc;
  if (const std::size_t words = bytes.size() / sizeof(Word); words > kReach) {
    remainder = by_dropping(remainder, bytes.data(), words);
    bytes = bytes.subspan(words * sizeof(Word));
  }
  return ~by_tables(remainder, bytes.data(), bytes.size());
}

}  // namespace huff
