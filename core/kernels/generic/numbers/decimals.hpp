#pragma once

#include <type_traits>

#include "kernels/generic/arithmetic.hpp"

// Floats as integer / 10^digits, on the compiler's own vector types. All of it is single operations
// of IEEE 754 on doubles, which every CPU rounds alike.
namespace huff::kernels {
namespace {

template <typename T, std::size_t kVectorBytes>
class Decimals {
 public:
  static void split(const Byte* in, std::size_t count, unsigned digits, Byte* integers,
                    Byte* corrections) {
    const double scale = power_of_ten(digits);
    for (std::size_t at = 0; at < count * sizeof(T); at += sizeof(Bits)) {
      const auto bits = load<Bits>(in + at);
      Doubles scaled = __builtin_convertvector((Floats)bits, Doubles) * scale;
      // A NaN fails both comparisons.
      scaled = (Doubles)((Longs)scaled & (Longs)((scaled < kLimit) & (scaled > -kLimit)));
      const auto integer = __builtin_convertvector((Longs)(scaled + kRounder) - kRounderBits, Bits);
      store(integers + at, integer);
      store(corrections + at, folded<T>(bits - quotient(integer, scale)));
    }
  }

  static void join(Byte* integers, std::size_t count, unsigned digits, const Byte* corrections) {
    const double scale = power_of_ten(digits);
    for (std::size_t at = 0; at < count * sizeof(T); at += sizeof(Bits)) {
      store(integers + at,
            quotient(load<Bits>(integers + at), scale) + unfolded(load<Bits>(corrections + at)));
    }
  }

 private:
  static constexpr std::size_t kNarrowBytes = kVectorBytes / sizeof(double) * sizeof(T);
  using Doubles = VectorOf<double, kVectorBytes>;
  using Longs = VectorOf<std::uint64_t, kVectorBytes>;
  using Floats = VectorOf<std::conditional_t<sizeof(T) == 4, float, double>, kNarrowBytes>;
  using Bits = VectorOf<T, kNarrowBytes>;

  // Added to a number below 2^51, this leaves the nearest integer in the low bits of the sum.
  static constexpr double kRounder = 0x1.8p52;
  static constexpr auto kRounderBits = std::bit_cast<std::uint64_t>(kRounder);
  static constexpr double kLimit = (std::uint64_t{1} << (sizeof(T) == 4 ? 31 : 51)) - 1;

  static double power_of_ten(unsigned digits) {
    double power = 1;
    for (unsigned i = 0; i < digits; ++i) {
      power *= 10;
    }
    return power;
  }

  // An integer is signed, and of 8 bytes only the low 52 bits count.
  static Bits quotient(Bits integers, double scale) {
    Doubles exact;
    if constexpr (sizeof(T) == 4) {
      exact = __builtin_convertvector((VectorOf<std::int32_t, kNarrowBytes>)integers, Doubles);
    } else {
      exact = (Doubles)((integers << 12 >> 12) ^ kRounderBits) - kRounder;
    }
    return (Bits) __builtin_convertvector(exact / scale, Floats);
  }
};

}  // namespace
}  // namespace huff::kernels
