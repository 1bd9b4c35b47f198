#pragma once

#include <cstddef>
#include <cstdint>

// Unsigned numbers as a plane of length codes and one stream of raw low bits, for residuals and
// match offsets alike. A number gives up its n lowest bits, so that 1 + `leading_bits` remain, and
// its code is (n << leading_bits) + (number >> n). So small numbers are their own codes.
namespace huff::kernels {

// This many consecutive numbers share a floor.
inline constexpr std::size_t kGroupSize = 64;

struct LengthCoding {
  // 2, or 3 for 32-bit numbers.
  unsigned leading_bits;
  // Null, or for each group the fewest low bits that its numbers give up. A code then counts only
  // the bits above that, so that loud and quiet groups have the same codes.
  const std::uint8_t* floors_bits = nullptr;

  [[gnu::always_inline]] [[nodiscard]] unsigned floor_bits(std::size_t index) const {
    return floors_bits != nullptr ? floors_bits[index / kGroupSize] : 0;
  }
};

inline constexpr std::size_t kBadLengthCode = SIZE_MAX;

// All are loose: `codes`, `numbers` and `low_bits` each need kSlackBytes after them.
template <typename T>
struct LengthKernelsOf {
  // Returns how many low bits it wrote. Their padding is zero. No floor is above
  // 8 * sizeof(T) - 1 - leading_bits.
  std::size_t (*split)(const T* numbers, std::size_t count, LengthCoding coding,
                       std::uint8_t* codes, std::uint8_t* low_bits);
  // How many low bits the codes call for, or kBadLengthCode if a number would not fit a T.
  std::size_t (*count_low_bits)(const std::uint8_t* codes, std::size_t count, LengthCoding coding);
  // Undoes split, for codes that count_low_bits has accepted.
  void (*join)(const std::uint8_t* codes, std::size_t count, LengthCoding coding,
               const std::uint8_t* low_bits, T* numbers);
};

struct LengthKernels {
  LengthKernelsOf<std::uint32_t> of_32;
  LengthKernelsOf<std::uint64_t> of_64;
};

extern const LengthKernels kPortableLengths;
extern const LengthKernels kAvx2Lengths;
extern const LengthKernels kAvx512Lengths;
extern const LengthKernels kNeonLengths;

}  // namespace huff::kernels
