#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/kernels.hpp"

// The inner loops of the match model. "Loose" means what kernels.hpp says.
namespace huff::kernels {

inline constexpr std::size_t kMinMatchBytes = 3;
// Anchors are listed and looked up this many positions at a time, so that the lists stay in cache.
inline constexpr std::size_t kBatchBytes = 4096;

// What a finder searches. Positions count from `bytes`. No kernel reads outside [0, end).
struct Text {
  const Byte* bytes;
  std::size_t floor;  // No match starts before it.
  std::size_t end;
  std::size_t max_offset;
};

// The bytes from `start` to `end` repeat those `offset` before them.
struct Match {
  std::uint32_t start;
  std::uint32_t end;
  std::uint32_t offset;
};

// Matches in order, none overlapping.
struct Matches {
  static constexpr std::size_t kCapacity = kChunkBytes / kMinMatchBytes + kBatchBytes + kSlackBytes;

  std::uint32_t starts[kCapacity];
  std::uint32_t ends[kCapacity];
  std::uint32_t offsets[kCapacity];
  std::size_t count;
};

inline constexpr std::size_t kMaxHashBytes = 24;

// Remembers where each string of `hash_bytes` bytes last stood. An entry is that position plus
// further bits of the hash. Subtracting it from a later entry so gives their distance if the
// strings are equal, and else noise, which is nearly always too large. No look-up has to visit the
// text.
struct HashTable {
  std::uint32_t* entries;
  unsigned index_bits;
  unsigned hash_bytes;  // 4 to kMaxHashBytes.
};

// Positions, each with an offset at which its bytes probably stood before.
struct Candidates {
  static constexpr std::size_t kCapacity = kBatchBytes + kSlackBytes;

  std::uint32_t positions[kCapacity];
  std::uint32_t offsets[kCapacity];
  std::size_t count;
};

// choose_matches compares this much before a candidate and its source, and from them on.
inline constexpr std::size_t kLookBackBytes = 32;
inline constexpr std::size_t kLookAheadBytes = 32;

// A length of this in a plane stands for itself plus the next of a list of long lengths.
inline constexpr unsigned kLongLength = 255;
// An offset's value is k - 1 if it is that of the k-th match before, for k up to this, and else the
// offset plus this, less one.
inline constexpr std::size_t kRecentOffsets = 16;
// How that value is split into a code and raw bits.
inline constexpr LengthCoding kOffsetCoding{.leading_bits = 3};

// Where unparsed input becomes planes. Each pointer is moved past what is written.
struct PlaneCursor {
  Byte* literals;
  Byte* literal_lengths;
  Byte* match_lengths;  // Less kMinMatchBytes.
  std::uint32_t* long_literal_lengths;
  std::uint32_t* long_match_lengths;
};

// Where planes become output again. The caller has checked that the lengths add up to no more than
// the literals and the output hold; kSlackBytes of zeros follow the literals.
struct CopyCursor {
  const Byte* literals;
  const Byte* literal_lengths;
  const Byte* match_lengths;
  const std::uint32_t* long_literal_lengths;
  const std::uint32_t* long_match_lengths;
  Byte* out;
  Byte* window;       // No match may reach before it.
  const Byte* limit;  // Bytes from `out` up to it may be spoilt.
  // Of the block's matches; it only picks the width of the copies.
  std::size_t mean_match_bytes;
};

struct PlaneSum {
  std::size_t sum;
  std::size_t long_count;
};

struct MatchKernels {
  // Lists the anchors among `count` positions from `from` on, and reads a byte on each side of
  // them. `count` is a multiple of kStride. An anchor is a byte that is not above its neighbours,
  // about every third: the content decides, so a repeat has its anchors where the original has.
  void (*list_anchors)(const Byte* text, std::size_t from, std::size_t count, Candidates& anchors);
  // Enters each position, and sets its offset to the table's answer. `refine` sets only those for
  // which the table knows the string. The table of look_up hashes at most a word. The positions
  // ascend, and the whole words that hold their strings lie within the text.
  void (*look_up)(const Text& text, const HashTable& table, Candidates& candidates);
  void (*refine)(const Text& text, const HashTable& table, Candidates& candidates);
  // Keeps the candidates whose source lies in reach. Of neighbours with one offset it keeps the
  // first, and every eighth in case the first is passed over.
  void (*keep_hits)(const Text& text, Candidates& candidates);
  // Measures the hits, and appends a choice of them.
  void (*choose_matches)(const Text& text, const Candidates& hits, Matches& matches);

  // Lists the hits that reach further than `reach` and all before them. They overlap, and may start
  // before text.floor. One that is longer than kLookBackBytes may start earlier than it says.
  void (*list_matches)(const Text& text, const Candidates& hits, std::size_t reach,
                       Matches& matches);

  // Appends the matches that start from `from` up to `to`, and may replace some before them. Goes
  // from match to match, and so is the faster where they are long. `table` hashes up to 8 bytes.
  // A new offset costs about as much as `new_offset_bytes` literals.
  void (*walk_matches)(const Text& text, std::size_t from, std::size_t to, const HashTable& table,
                       std::size_t new_offset_bytes, Matches& matches);

  // How many bytes from text.floor on seem to repeat earlier ones, less `price_bytes` for each
  // match. Leaves enough in `table` to find later repeats of them. It looks at about one position
  // in thirty.
  std::size_t (*skim)(const Text& text, const HashTable& table, std::size_t price_bytes);

  // How many of the first `most` bytes at two unrelated places are equal.
  std::size_t (*equal_bytes)(const Byte* a, const Byte* b, std::size_t most);
  // Where the match that reaches `position` starts, but not before `floor`, which is at most that.
  std::size_t (*match_start)(const Byte* text, std::size_t position, std::size_t offset,
                             std::size_t floor);
  // The first match of kMinMatchBytes that starts soon after `position`, or else an empty one.
  Match (*match_after)(const Text& text, std::size_t position, std::size_t offset);

  // Loose. Writes the planes for `matches`. The literals before the first start at text.floor, and
  // `carried` more are in the plane already. Leaves out the literals after the last.
  void (*split_matches)(const Text& text, const Matches& matches, std::size_t carried,
                        PlaneCursor& planes);
  // Loose, and inverses. Both read the kRecentOffsets offsets before `offsets`. name_offsets writes
  // `values`, and resolve_offsets works in place.
  void (*name_offsets)(const std::uint32_t* offsets, std::size_t count, std::uint32_t* values);
  void (*resolve_offsets)(std::uint32_t* offsets, std::size_t count);
  // Adds up a plane of lengths, which kStride zeros follow.
  PlaneSum (*sum_lengths)(const Byte* plane, std::size_t count);
  // Copies `count` runs of literals and matches. Returns false at an offset of 0, or one that
  // reaches before the window.
  bool (*copy_matches)(const std::uint32_t* offsets, std::size_t count, CopyCursor& cursor);
};

extern const MatchKernels kAvx2Matches;
extern const MatchKernels kAvx512Matches;
extern const MatchKernels kNeonMatches;
extern const MatchKernels kWasmMatches;

}  // namespace huff::kernels
