#pragma once

#include <cstdint>
#include <span>

namespace huff {

// Continues `crc`, which is 0 for no bytes. `bytes` are fewer than 2 GiB.
std::uint32_t crc32c(std::uint32_t crc, std::span<const std::uint8_t> bytes);

}  // namespace huff
