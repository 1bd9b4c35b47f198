#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/bytes.hpp"

namespace huff::native {

// Where strings of kBytes stand in a dictionary: the last place for each hash, among the places
// that are multiples of a stride. An entry is that multiple and 8 more bits of the hash, so that a
// miss seldom has to visit the dictionary.
template <std::size_t kBytes>
class StringTable {
 public:
  static constexpr std::size_t kStringBytes = kBytes;
  // hash() reads whole words.
  static constexpr std::size_t kReadBytes = (kBytes + 7) / 8 * 8;
  static constexpr std::uint64_t kNone = UINT64_MAX;

  StringTable(Bytes bytes, unsigned stride_bits, bool keeps_earlier);

  // Its high bits are the good ones.
  static std::uint64_t hash(const Byte* string) {
    // Odd numbers with no pattern in their bits. Shifting one drops the top bytes of its word.
    constexpr std::uint64_t kFactors[] = {0x9E3779B97F4A7C15, 0xD1B54A32D192ED03,
                                          0xAEF17502108EF2D9};
    std::uint64_t sum = 0;
    for (std::size_t at = 0; at < kBytes; at += 8) {
      sum += load_word(string + at) * (kFactors[at / 8] << 8 * (at + 8 - std::min(at + 8, kBytes)));
    }
    return sum;
  }

  // A place that probably holds the string and has kReadBytes after it, or kNone.
  [[nodiscard]] std::uint64_t find(std::uint64_t hash) const {
    return place_of(entries_[hash >> index_shift_], hash);
  }
  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&entries_[hash >> index_shift_]); }
  // The one before a place that was found, if the table keeps them.
  [[nodiscard]] std::uint64_t earlier(std::uint64_t place, std::uint64_t hash) const {
    return earlier_.empty() ? kNone : place_of(earlier_[place >> stride_bits_], hash);
  }

  [[nodiscard]] std::size_t stride_bytes() const { return std::size_t{1} << stride_bits_; }

 private:
  static constexpr unsigned kPlaceBits = 24;

  // Never 0, which is an empty entry.
  static std::uint32_t tag(std::uint64_t hash) { return (hash >> 32 | 1) << kPlaceBits; }

  [[nodiscard]] std::uint64_t place_of(std::uint32_t entry, std::uint64_t hash) const {
    const std::uint32_t multiple = entry ^ tag(hash);
    return multiple >> kPlaceBits == 0 ? std::uint64_t{multiple} << stride_bits_ : kNone;
  }

  unsigned stride_bits_;
  unsigned index_shift_;
  std::vector<std::uint32_t> entries_;
  std::vector<std::uint32_t> earlier_;  // For each place, the entry that it replaced.
};

struct HistoryIndex {
  using ShortStrings = StringTable<6>;
  using LongStrings = StringTable<24>;

  // A thorough index is larger, and so slower to build and to ask.
  HistoryIndex(Bytes bytes, bool is_thorough);

  ShortStrings short_strings;
  LongStrings long_strings;
};

}  // namespace huff::native
