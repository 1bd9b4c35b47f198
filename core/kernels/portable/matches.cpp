// The match kernels on the compiler's 16-byte vectors, which it lowers to whatever the CPU has.
#include "kernels/generic/matches/matches.hpp"

namespace huff::kernels {
namespace {

struct Portable : PlainLoops<Portable> {
  static constexpr std::size_t kWidth = 16;
  static constexpr bool kHasQuickMasks = false;
  // The widest vector that pick() fills.
  static constexpr std::size_t kPatternBytes = 16;
  using Bytes = VectorOf<Byte, kWidth>;
  using Words = VectorOf<std::uint32_t, kWidth>;
  using Halves = VectorOf<std::uint64_t, kWidth>;

  // A bit for each byte in which `a` and `b` differ.
  static std::uint64_t differences(Bytes a, Bytes b) {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    const Halves bits = (Halves)(a != b) & 0x8040201008040201;
    return bits[0] * kEachByte >> 56 | bits[1] * kEachByte >> 56 << 8;
  }

  // A bit for each lane in which `a` is below `b`.
  static unsigned below(Words a, Words b) {
    const auto bits = (Halves)((Words)(a < b) & Words{1, 2, 4, 8});
    const std::uint64_t both = bits[0] | bits[1];
    return static_cast<unsigned>(both | both >> 32);
  }

  // Stores the lanes whose bit is set, side by side. It may write a whole vector.
  static void store_kept(std::uint32_t* to, Words words, unsigned is_kept) {
    for (unsigned lane = 0; lane < 4; ++lane) {
      to[count_kept(is_kept & ((1U << lane) - 1))] = words[lane];
    }
  }

  static std::size_t count_kept(unsigned is_kept) { return 0x4332322132212110U >> 4 * is_kept & 7; }

  // Stores each lane, which is below 256, as a byte.
  static void store_low_bytes(Byte* to, Words words) {
    store(to, __builtin_convertvector(words, VectorOf<Byte, 4>));
  }

  // Byte i is from[places[i]]. It may read kPatternBytes of `from`.
  static Bytes pick(const Byte* from, const Byte* places) {
    if (places[1] == 0) {
      return Bytes{} + from[0];
    }
    Bytes picked;
    for (std::size_t i = 0; i < kPatternBytes; ++i) {
      picked[i] = from[places[i]];
    }
    return picked;
  }
};

}  // namespace

const MatchKernels kPortableMatches = kMatchKernels<Portable>;

}  // namespace huff::kernels
