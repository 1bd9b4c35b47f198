#pragma once

#include "kernels/generic/matches/comparing.hpp"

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

  // `word_at(n)` gives the word n bytes into the string, or a vector of those of several strings.
  template <typename WordAt>
  auto hash(WordAt word_at) const {
    auto sum = word_at(0) * factors_[0];
    for (std::size_t i = 1; i < kWords; ++i) {
      sum += word_at(i * kWordBytes) * factors_[i];
    }
    return sum;
  }
  auto index(auto hash) const { return hash >> shift_; }
  static auto tag(auto hash) { return hash >> kTagShift; }

  // Returns the distance to the last position with the same string, or noise.
  std::uint32_t exchange(std::size_t index, std::uint32_t entry) const {
    const std::uint32_t before = entries_[index];
    entries_[index] = entry;
    return entry - before;
  }
  std::uint32_t enter(const Byte* text, std::size_t position) const {
    const std::uint64_t sum =
        hash([&](std::size_t at) { return load<std::uint64_t>(text + position + at); });
    return exchange(index(sum), static_cast<std::uint32_t>(tag(sum) + position));
  }

 private:
  // The index takes at most the top 18 bits, and the entry the 32 below them.
  static constexpr unsigned kTagShift = 14;

  std::uint32_t* entries_;
  std::uint64_t shift_;
  std::uint64_t factors_[kWords];
};

template <std::size_t kWords>
void enter_one_by_one(const Text& text, const HashTable& table, const std::uint32_t* positions,
                      std::size_t count, std::uint32_t* offsets) {
  const Hasher<kWords> hasher(table);
  const Byte* const bytes = text.bytes;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    offsets[i] = hasher.enter(bytes, positions[i]);
  }
}

template <typename Isa>
void look_up(const Text& text, const HashTable& table, Candidates& candidates) {
  Isa::template enter<1>(text, table, candidates.positions, candidates.count, candidates.offsets);
}

template <typename Isa>
void refine(const Text& text, const HashTable& table, Candidates& candidates) {
  using Words = VectorOf<std::uint32_t, Isa::kWidth>;
  constexpr decltype(&enter_one_by_one<1>) kByWords[] = {
      Isa::template enter<1>, Isa::template enter<2>, Isa::template enter<3>};
  const std::size_t count = candidates.count;
  const auto max_offset = static_cast<std::uint32_t>(text.max_offset);
  std::uint32_t offsets[Candidates::kCapacity];
  kByWords[(table.hash_bytes - 1) / kWordBytes](text, table, candidates.positions, count, offsets);
  for (std::size_t i = 0; i < count; i += Isa::kWidth / sizeof(std::uint32_t)) {
    const auto found = load<Words>(offsets + i);
    store(candidates.offsets + i,
          found <= max_offset ? found : load<Words>(candidates.offsets + i));
  }
}

}  // namespace
}  // namespace huff::kernels
