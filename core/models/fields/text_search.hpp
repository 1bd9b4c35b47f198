#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/baseline.hpp"
#include "support/bytes.hpp"

// Searches and comparisons of short text. All read up to kOverreadBytes past what they are given.
namespace huff::native::fields {

using kernels::first_lane;
using kernels::in_range;
using kernels::load_text;
using kernels::TextVector;

inline constexpr std::size_t kOverreadBytes = sizeof(TextVector);

constexpr bool is_digit(Byte byte) { return static_cast<Byte>(byte - '0') < 10; }
constexpr bool is_letter(Byte byte) { return static_cast<Byte>((byte | 0x20) - 'a') < 26; }
inline TextVector digits_in(TextVector bytes) { return in_range(bytes, '0', '9'); }

inline std::uint64_t load_word(const Byte* from) {
  std::uint64_t word = 0;
  std::memcpy(&word, from, sizeof word);
  return word;
}

// The first position from `from` on whose byte `picks` picks. At least `limit` if none is before.
template <typename Picks>
std::size_t find_first(const Byte* text, std::size_t from, std::size_t limit, Picks picks) {
  for (; from < limit; from += sizeof(TextVector)) {
    if (const unsigned lane = first_lane(picks(load_text(text + from)));
        lane != sizeof(TextVector)) {
      return from + lane;
    }
  }
  return from;
}

inline bool same_bytes(const Byte* a, const Byte* b, std::size_t size_bytes) {
  for (; size_bytes > sizeof(TextVector); size_bytes -= sizeof(TextVector)) {
    if (first_lane(load_text(a) != load_text(b)) != sizeof(TextVector)) {
      return false;
    }
    a += sizeof(TextVector);
    b += sizeof(TextVector);
  }
  return first_lane(load_text(a) != load_text(b)) >= size_bytes;
}

inline constexpr std::size_t kOvercopyBytes = 2 * sizeof(TextVector);

// Returns where the copy ends. It reads and writes up to kOvercopyBytes too many. Most text is
// short, and wider stores would take longer, as they cross more lines of the cache.
inline Byte* copy_text(const Byte* from, std::size_t size_bytes, Byte* out) {
  std::memcpy(out, from, sizeof(TextVector));
  for (std::size_t i = sizeof(TextVector); i < size_bytes; i += kOvercopyBytes) {
    std::memcpy(out + i, from + i, kOvercopyBytes);
  }
  return out + size_bytes;
}

// The top bits of the result depend on all bits of both arguments.
constexpr std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
  return (std::rotl(hash, 29) ^ word) * 0x9E3779B97F4A7C15;
}

inline constexpr std::size_t kMinHashedBytes = 8;

// Use its top bits. A text of fewer than kMinHashedBytes shares its hash with no other text: the
// low bit tells the two kinds apart, and an odd factor loses nothing.
inline std::uint64_t hash_text(const Byte* text, std::size_t size_bytes) {
  if (size_bytes < kMinHashedBytes) {
    return mixed(0, (load_word(text) << 8 | 2 * size_bytes) & UINT64_MAX >> (56 - 8 * size_bytes));
  }
  std::uint64_t hash = mixed(size_bytes, load_word(text + size_bytes - 8));
  for (std::size_t i = 0; i + 8 < size_bytes; i += 8) {
    hash = mixed(hash, load_word(text + i));
  }
  return hash | 1;
}

}  // namespace huff::native::fields
