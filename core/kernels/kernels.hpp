#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/code_quads.hpp"
#include "kernels/length_kernels.hpp"
#include "kernels/number_kernels.hpp"

// The inner loops of the native format: all that differs between CPU paths.
namespace huff::kernels {

using Byte = std::uint8_t;

// A kernel marked "loose" rounds its count up to at most a whole stride. It writes nothing past
// that many symbols of a symbol-for-symbol `out`; every other range it may read or write up to
// kSlackBytes past the end. Whatever lies there does not affect the result, and is garbage after.
inline constexpr std::size_t kStride = 64;
inline constexpr std::size_t kSlackBytes = 128;

// A finder parses at most this much in one call.
inline constexpr std::size_t kChunkBytes = 65536;

// Bitmaps and fields fill each byte from its least significant bit.
inline constexpr unsigned kMaxFieldBits = 7;

// What is done to each element before its bytes go to their planes. The values are the format's.
enum class Transform : std::uint8_t { none = 0, rotate = 1, delta = 2 };

// Added to each difference. A small one of either sign then leaves the upper planes constant, also
// where an element is two stereo samples.
inline constexpr std::uint64_t kDeltaBias = 0x8080808080808080;

struct ElementType {
  std::size_t width_bytes;  // 2, 4 or 8.
  Transform transform;
};

inline constexpr std::size_t kWordBytes = 8;

struct alignas(64) Counts {
  std::uint16_t of[256];
};

struct LengthStarts {
  std::uint32_t of[17];
};

struct MatchKernels;
extern const MatchKernels kPortableMatches;

struct Kernels {
  // Counts the bytes of `words` consecutive words by their position in the word.
  void (*count_lanes)(const Byte* in, std::size_t words, Counts* lanes);
  // The sum of `count` tables that lie `step` apart.
  void (*add_counts)(const Counts* tables, std::size_t count, std::size_t step, Counts& sum);
  // Predicts, in 1/1024 bit, a Huffman code's cost for `total` symbols drawn like those counted.
  std::uint32_t (*predict_cost)(const Counts& counts, std::uint32_t total);

  // Loose. Lists the values counted more than `floor` times, with their counts; returns how many.
  std::size_t (*list_values)(const Counts& counts, unsigned floor, Byte* values,
                             std::uint32_t* listed_counts);
  // Loose. A stable sort of up to 256 symbols by their lengths, which are 1 to 15. Those of length
  // n start at sorted[starts[n]] and end at sorted[starts[n + 1]].
  void (*sort_by_length)(const Byte* symbols, const Byte* lengths, std::size_t count, Byte* sorted,
                         LengthStarts& starts);

  // out[i] = table[in[i]]. Exact; `out` may be `in`.
  void (*translate)(const Byte* in, std::size_t count, const Byte* table, Byte* out);
  // For gzip and the classic formats. Null on a path where the bit writer's scalar loop is faster.
  JoinQuads* join_quads = nullptr;

  // Loose. Sets bit i of `bitmap` where ranks[i] >= split, deals those ranks to `right` and the
  // others to `left`, which may be `ranks`, or null to drop them. Returns how many went right.
  std::size_t (*partition)(const Byte* ranks, std::size_t count, Byte split, Byte* bitmap,
                           Byte* left, Byte* right);
  // Loose. Stores each ranks[i] - base in `field_bits` bits.
  void (*pack)(const Byte* ranks, std::size_t count, Byte base, unsigned field_bits, Byte* fields);

  // The ones among the first `count` bits. Reads up to kSlackBytes past them.
  std::size_t (*count_ones)(const Byte* bitmap, std::size_t count);
  // Loose. Interleaves `left` and `right` into `out`: bit i of `bitmap` says which gives byte i.
  void (*merge)(const Byte* bitmap, std::size_t count, const Byte* left, const Byte* right,
                Byte* out);
  // Loose. The same where all of the left side is one symbol.
  void (*merge_leaf)(const Byte* bitmap, std::size_t count, Byte left, const Byte* right,
                     Byte* out);
  // Loose. out[i] = table[field i]. Reads 2^kMaxFieldBits bytes of `table`.
  void (*unpack)(const Byte* fields, std::size_t count, unsigned field_bits, const Byte* table,
                 Byte* out);

  // Exact, and inverses of each other. With delta, both read the element before `elements`.
  void (*split_planes)(const Byte* elements, std::size_t count, ElementType type,
                       Byte* const* planes);
  void (*join_planes)(const Byte* const* planes, std::size_t count, ElementType type,
                      Byte* elements);

  const LengthKernels* lengths = &kPortableLengths;
  const MatchKernels* matches = &kPortableMatches;
  const NumberKernels* numbers = &kPortableNumbers;
};

extern const Kernels kPortable;
extern const Kernels kAvx2;
extern const Kernels kAvx512;
extern const Kernels kNeon;
extern const Kernels kWasm;

// The kernels of active_cpu().
const Kernels& active();

}  // namespace huff::kernels
