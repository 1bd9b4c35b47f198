// The bytes are taken as a *run* of 32 for the crc32 instruction, then a vector, and so on in
// turn. Two facts let both units work without waiting for each other:
// - A run can be replaced by zeros if its own CRC is added to the four bytes after it.
// - A vector can be replaced by zeros if its product with a constant is added to a later vector.
// So all is *folded* into the vectors of the last step, and only their CRC is left to take.
#include "kernels/x86/crc32c_folding.hpp"

#include <immintrin.h>

#include "kernels/generic/memory.hpp"

namespace huff::kernels {
namespace {

constexpr std::size_t kRunBytes = 32;

// x to this power, modulo the polynomial, with its bits in the reverse order as the CRC has them.
constexpr std::uint64_t power_of_x(std::size_t exponent) {
  std::uint32_t power = 0x80000000;
  for (; exponent > 0; --exponent) {
    power = power >> 1 ^ (power % 2 * 0x82F63B78);
  }
  return power;
}

template <std::size_t kBytes>
std::uint64_t continue_crc(std::uint64_t crc, const void* bytes) {
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kBytes; i += kWordBytes) {
    crc = _mm_crc32_u64(crc, load<std::uint64_t>(static_cast<const Byte*>(bytes) + i));
  }
  return crc;
}

// Moves each 16 bytes of `vector` on by kDistanceBytes. The intrinsics would need this file
// compiled for instructions that not every CPU with AVX2 has.
template <std::size_t kDistanceBytes, typename Vector>
Vector moved_on(Vector vector) {
  constexpr std::uint64_t kLowFactor = power_of_x(8 * kDistanceBytes + 31);
  constexpr std::uint64_t kHighFactor = power_of_x(8 * kDistanceBytes - 33);
  Vector factors;
  for (std::size_t i = 0; i < sizeof(Vector) / kWordBytes; i += 2) {
    factors[i] = kLowFactor;
    factors[i + 1] = kHighFactor;
  }
  Vector low;
  Vector high;
  asm("vpclmulqdq $0x00, %2, %1, %0" : "=x"(low) : "x"(vector), "x"(factors));
  asm("vpclmulqdq $0x11, %2, %1, %0" : "=x"(high) : "x"(vector), "x"(factors));
  return low ^ high;
}

// A step has four parts, each a run and a vector, so that four chains of products are under way.
template <std::size_t kStepBytes>
std::uint32_t fold(std::uint32_t crc, const Byte* bytes, std::size_t steps) {
  constexpr std::size_t kPartBytes = kStepBytes / 4;
  using Vector = VectorOf<std::uint64_t, kPartBytes - kRunBytes>;
  Vector sums[4] = {};
  for (; steps > 0; --steps) {
#pragma GCC unroll 4
    for (Vector& sum : sums) {
      const Vector run{continue_crc<kRunBytes>(crc, bytes)};
      sum = moved_on<kStepBytes>(sum) ^ load<Vector>(bytes + kRunBytes) ^ run;
      bytes += kPartBytes;
      crc = 0;
    }
  }
  const Vector last = moved_on<3 * kPartBytes>(sums[0]) ^ moved_on<2 * kPartBytes>(sums[1]) ^
                      moved_on<kPartBytes>(sums[2]) ^ sums[3];
  return continue_crc<sizeof last>(0, &last);
}

}  // namespace

std::uint32_t fold_crc32c_wide(std::uint32_t crc, const Byte* bytes, std::size_t steps) {
  return fold<kWideCrcStepBytes>(crc, bytes, steps);
}

std::uint32_t fold_crc32c_narrow(std::uint32_t crc, const Byte* bytes, std::size_t steps) {
  return fold<kNarrowCrcStepBytes>(crc, bytes, steps);
}

}  // namespace huff::kernels
