#include "support/crc32c.hpp"

#include <isa-l/crc.h>

#include "kernels/x86/after_isal.hpp"

namespace huff {

std::uint32_t crc32c(std::uint32_t crc, std::span<const std::uint8_t> bytes) {
  // ISA-L only reads the buffer, and leaves both inversions to its caller.
  crc = ~crc32_iscsi(const_cast<std::uint8_t*>(bytes.data()), static_cast<int>(bytes.size()), ~crc);
  kernels::after_isal();
  return crc;
}

}  // namespace huff
