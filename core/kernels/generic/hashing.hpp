#pragma once

#include "kernels/generic/comparing.hpp"

// Look-ups in a HashTable.
namespace huff::kernels {
namespace {

// A copy of a table's fields that stays in registers. It hashes strings of up to kWords words.
template <std::size_t kWords>
class Hasher {
 public:
  explicit Hasher(const HashTable& table) : entries_(table.entries), shift_(64 - table.index_bits) {
    // Odd numbers with no pattern in their bits. Shifting one drops the top bytes of its word.
    constexpr std::uint64_t kFactors[] = {0x9E3779B97F4A7C15, 0xD1B54A32D192ED03,
                                          0xAEF17502108EF2D9};
    for (std::size_t i = 0; i < kWords; ++i) {
      const std::size_t dropped_bytes =
          larger<std::size_t>((i + 1) * kWordBytes, table.hash_bytes) - table.hash_bytes;
      factors_[i] = dropped_bytes < kWordBytes ? kFactors[i] << 8 * dropped_bytes : 0;
    }
  }

  // Enters `position`, and returns the distance to the last one with its string, or noise.
  std::uint32_t exchange(const Byte* text, std::size_t position) const {
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < kWords; ++i) {
      hash += load<std::uint64_t>(text + position + i * kWordBytes) * factors_[i];
    }
    std::uint32_t& entry = entries_[hash >> shift_];
    const std::uint32_t before = entry;
    entry = static_cast<std::uint32_t>((hash >> kTagShift) + position);
    return entry - before;
  }

 private:
  // The index takes at most the top 18 bits, and the entry the 32 below them.
  static constexpr unsigned kTagShift = 14;

  std::uint32_t* entries_;
  std::uint64_t shift_;
  std::uint64_t factors_[kWords];
};

template <std::size_t kWords, bool kIsFirst>
void look_up_in(const Text& text, const HashTable& table, Candidates& candidates) {
  const Hasher<kWords> hasher(table);
  const Byte* const bytes = text.bytes;
  const std::size_t max_offset = text.max_offset;
  const std::size_t count = candidates.count;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t offset = hasher.exchange(bytes, candidates.positions[i]);
    const std::uint32_t other = kIsFirst ? offset : candidates.offsets[i];
    candidates.offsets[i] = offset <= max_offset ? offset : other;
  }
}

inline void look_up(const Text& text, const HashTable* tables, std::size_t table_count,
                    Candidates& candidates) {
  look_up_in<1, true>(text, tables[0], candidates);
  for (std::size_t i = 1; i < table_count; ++i) {
    constexpr decltype(&look_up_in<1, false>) kByWords[] = {
        look_up_in<1, false>, look_up_in<2, false>, look_up_in<3, false>};
    kByWords[(tables[i].hash_bytes - 1) / kWordBytes](text, tables[i], candidates);
  }
}

}  // namespace
}  // namespace huff::kernels
