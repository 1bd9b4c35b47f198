#pragma once

#include <cstddef>
#include <cstdint>

// CRC-32C on two units of the CPU at once: the crc32 instruction and the carry-less multiplier.
namespace huff::kernels {

// Each kernel takes a whole number of steps, at least one.
inline constexpr std::size_t kWideCrcStepBytes = 256;
inline constexpr std::size_t kNarrowCrcStepBytes = 192;

// Both continue `crc` without inverting it, and need AVX2. The wide one needs VPCLMULQDQ too, and
// the narrow one PCLMULQDQ.
std::uint32_t fold_crc32c_wide(std::uint32_t crc, const std::uint8_t* bytes, std::size_t steps);
std::uint32_t fold_crc32c_narrow(std::uint32_t crc, const std::uint8_t* bytes, std::size_t steps);

}  // namespace huff::kernels
