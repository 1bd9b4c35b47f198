#pragma once

#include "kernels/generic/matches/matches.hpp"

// The `Isa` of the match kernels, for any CPU with a 16-byte shuffle.
namespace huff::kernels {
namespace {

// By mask: the bytes of the 32-bit lanes that it keeps, side by side.
inline constexpr ByteTable<16, 16> kKeptWords([](unsigned mask, unsigned i) {
  return 4 * place_of_one(mask, i / 4) + i % 4;
});

// `Simd` is as in shuffles.hpp, and says whether its to_bits() is one instruction.
template <typename Simd>
struct ShuffledMatches : PlainLoops<ShuffledMatches<Simd>> {
  static constexpr std::size_t kWidth = 16;
  static constexpr std::size_t kPatternBytes = 16;
  static constexpr bool kHasQuickMasks = Simd::kHasQuickMasks;

  static std::uint64_t differences(Bytes16 a, Bytes16 b) {
    return Simd::to_bits((Bytes16)(a != b));
  }

  static unsigned below(Words4 a, Words4 b) { return Simd::to_bits((Words4)(a < b)); }

  static void store_kept(std::uint32_t* to, Words4 words, unsigned is_kept) {
    store(to, Simd::shuffle((Bytes16)words, load<Bytes16>(kKeptWords.rows[is_kept])));
  }

  static std::size_t count_kept(unsigned is_kept) { return Simd::ones(is_kept); }

  static void store_low_bytes(Byte* to, Words4 words) {
    store(to, ((Words4)Simd::shuffle((Bytes16)words, Bytes16{0, 4, 8, 12}))[0]);
  }

  static Bytes16 pick(const Byte* from, const Byte* places) {
    return Simd::shuffle(load<Bytes16>(from), load<Bytes16>(places));
  }
};

}  // namespace
}  // namespace huff::kernels
