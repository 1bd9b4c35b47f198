#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "support/bytes.hpp"

// How a match names its source when there is a history. A *place* counts the dictionary's bytes and
// then the segment's. A new version follows its base, and a message its template, but for some
// values that are replaced, inserted or left out. So a source is mostly named by how it goes on
// from an earlier one. docs/internals/native-patches.md specifies it.
namespace huff::native {

// The values are the format's.
enum class SourceKind : Byte {
  along_last,   // The literals replaced as many bytes of the last trail.
  along_other,  // The same for the other trail.
  near_last,    // A signed distance from where the last trail ends.
  near_other,
  back,   // A distance back in the segment, less one.
  place,  // A place in the dictionary.
};
inline constexpr std::size_t kSourceKinds = 6;

inline constexpr std::size_t kMinPatchMatchBytes = 4;

// The bits that hold every number below `count`.
constexpr unsigned bits_below(std::uint64_t count) {
  return std::bit_width(std::max<std::uint64_t>(count, 1) - 1);
}

// The size of each kind's value in a short patch. The finder keeps to them in any block.
using ValueBits = std::array<unsigned, kSourceKinds>;
constexpr ValueBits value_bits(std::size_t history_bytes, std::size_t segment_bytes) {
  const unsigned place_bits = bits_below(history_bytes);
  const unsigned near_bits = std::max(place_bits, 16U) - 8;
  return {0, 0, near_bits, near_bits, bits_below(segment_bytes), place_bits};
}

// Turns 0, -1, 1, -2 ... into 0, 1, 2, 3 ..., and back.
constexpr std::uint64_t folded(std::uint64_t distance) { return distance << 1 ^ -(distance >> 63); }
constexpr std::uint64_t unfolded(std::uint64_t value) { return value >> 1 ^ -(value & 1); }

// Without a branch, for a condition that is random.
template <typename T>
constexpr T pick(bool is_first, T first, T second) {
  return second ^ ((first ^ second) & -T{is_first});
}

// Where a match ends: at its source, and in the segment.
struct Trail {
  // The source of a match at `position` that keeps the same distance.
  [[nodiscard]] std::uint64_t along(std::size_t position) const { return place + position - end; }

  std::uint64_t place;
  std::size_t end;
};

// The last match, and the latest one before it that was not continued by the next.
struct Trails {
  // At the start of a block.
  static Trails at(std::size_t position) { return {{0, position}, {0, position}}; }

  [[nodiscard]] Trails after(SourceKind kind, const Trail& match) const {
    const bool goes_on = (static_cast<Byte>(kind) | 2) == static_cast<Byte>(SourceKind::near_last);
    return {match, {pick(goes_on, other.place, last.place), pick(goes_on, other.end, last.end)}};
  }

  Trail last;
  Trail other;
};

}  // namespace huff::native
