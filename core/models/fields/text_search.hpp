#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/baseline.hpp"
#include "support/bytes.hpp"

// Searches and comparisons of short text. They read up to kOverreadBytes past what they are given.
namespace huff::native::fields {

using kernels::first_lane;
using kernels::in_range;
using kernels::lane_bits;
using kernels::LaneBits;
using kernels::load_text;
using kernels::TextVector;

inline constexpr std::size_t kOverreadBytes = sizeof(TextVector);

constexpr bool is_digit(Byte byte) { return static_cast<Byte>(byte - '0') < 10; }
constexpr bool is_letter(Byte byte) { return static_cast<Byte>((byte | 0x20) - 'a') < 26; }
inline TextVector digits_in(TextVector bytes) { return in_range(bytes, '0', '9'); }

// Picks the first 0 to 8 bytes of a word.
inline std::uint64_t mask_of_bytes(std::size_t count) {
  static constexpr auto kMasks = [] {
    std::array<std::uint64_t, 8 + 1> masks{};
    for (std::size_t i = 1; i < masks.size(); ++i) {
      masks[i] = masks[i - 1] << 8 | 0xFF;
    }
    return masks;
  }();
  return kMasks[count];
}

// The first position from `from` on for whose byte `picks` gives kWanted. At least `limit` if none
// is before.
template <bool kWanted = true, typename Picks>
std::size_t find_first(const Byte* text, std::size_t from, std::size_t limit, Picks picks) {
  for (; from < limit; from += sizeof(TextVector)) {
    const LaneBits lanes =
        lane_bits(picks(load_text(text + from))) ^ (kWanted ? 0 : kernels::kAllLanes);
    if (lanes != 0) [[likely]] {
      return from + first_lane(lanes);
    }
  }
  return from;
}

inline bool has_digit(const Byte* text, std::size_t size_bytes) {
  return find_first(text, 0, size_bytes, digits_in) < size_bytes;
}

inline bool same_bytes(const Byte* a, const Byte* b, std::size_t size_bytes) {
  for (; size_bytes > sizeof(TextVector); size_bytes -= sizeof(TextVector)) {
    if (lane_bits(load_text(a) == load_text(b)) != kernels::kAllLanes) {
      return false;
    }
    a += sizeof(TextVector);
    b += sizeof(TextVector);
  }
  return first_lane(~lane_bits(load_text(a) == load_text(b))) >= size_bytes;
}

inline constexpr std::size_t kOvercopyBytes = 2 * sizeof(TextVector);

// Returns where the copy ends. It reads and writes up to kOvercopyBytes too many. Most text is
// short, and wider stores take longer, as they cross more lines of the cache. They pay where the
// size is hard to foresee, so the first step is of kFirstVectors.
template <std::size_t kFirstVectors = 1>
Byte* copy_text(const Byte* from, std::size_t size_bytes, Byte* out) {
  // GCC would make two steps of a plain memcpy.
  const auto copy_wide = [&](std::size_t i) {
    Byte bytes __attribute__((vector_size(kOvercopyBytes)));
    std::memcpy(&bytes, from + i, sizeof bytes);
    std::memcpy(out + i, &bytes, sizeof bytes);
  };
  if constexpr (kFirstVectors == 1) {
    std::memcpy(out, from, sizeof(TextVector));
  } else {
    copy_wide(0);
  }
  if (std::size_t i = kFirstVectors * sizeof(TextVector); size_bytes > i) [[unlikely]] {
    do {
      copy_wide(i);
    } while ((i += kOvercopyBytes) < size_bytes);
  }
  return out + size_bytes;
}

// Adds a word to a hash, whose top bits then depend on all bits of both.
constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
  return (std::rotl(hash, 29) ^ word) * kHashFactor;
}

// Use its top bits.
inline std::uint64_t hash_text(const Byte* text, std::size_t size_bytes) {
  if (size_bytes < 8) {
    return mixed(0, (load_word(text) & mask_of_bytes(size_bytes)) << 8 | size_bytes);
  }
  // Two chains of products, since each waits for the one before.
  std::uint64_t first = mixed(size_bytes, load_word(text));
  std::uint64_t second = load_word(text + size_bytes - 8);
  for (std::size_t i = 8; i + 8 < size_bytes; i += 16) {
    first = mixed(first, load_word(text + i));
    second = mixed(second, load_word(text + std::min(i + 8, size_bytes - 8)));
  }
  return mixed(first, second);
}

}  // namespace huff::native::fields
