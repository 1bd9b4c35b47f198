#include "support/crc32c.hpp"

#include <isa-l/crc.h>

#include "kernels/x86/after_isal.hpp"
#include "kernels/x86/crc32c_folding.hpp"

namespace huff {
namespace {

// Takes the front of `bytes` where that is faster than ISA-L, and returns the rest. ISA-L uses the
// crc32 instruction alone, except on a CPU that multiplies 64 bytes at once.
std::span<const std::uint8_t> fold_front([[maybe_unused]] std::uint32_t& crc,
                                         std::span<const std::uint8_t> bytes) {
#ifdef __x86_64__
  constexpr std::size_t kMinBytes = 1024;
  if (bytes.size() < kMinBytes || !__builtin_cpu_supports("avx2") ||
      !__builtin_cpu_supports("pclmul")) {
    return bytes;
  }
  if (!__builtin_cpu_supports("vpclmulqdq")) {
    crc =
        kernels::fold_crc32c_narrow(crc, bytes.data(), bytes.size() / kernels::kNarrowCrcStepBytes);
    return bytes.last(bytes.size() % kernels::kNarrowCrcStepBytes);
  }
  if (!__builtin_cpu_supports("avx512f")) {
    crc = kernels::fold_crc32c_wide(crc, bytes.data(), bytes.size() / kernels::kWideCrcStepBytes);
    return bytes.last(bytes.size() % kernels::kWideCrcStepBytes);
  }
#endif
  return bytes;
}

}  // namespace

std::uint32_t crc32c(std::uint32_t crc, std::span<const std::uint8_t> bytes) {
  // The kernels and ISA-L leave both inversions to their caller. ISA-L only reads the buffer.
  crc = ~crc;
  bytes = fold_front(crc, bytes);
  crc = crc32_iscsi(const_cast<std::uint8_t*>(bytes.data()), static_cast<int>(bytes.size()), crc);
  kernels::after_isal();
  return ~crc;
}

}  // namespace huff
