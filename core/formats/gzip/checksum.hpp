#pragma once

#include <isa-l/crc.h>

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/x86/after_isal.hpp"

namespace huff::gzip {

// What a member's trailer says about its content.
struct Checksum {
  void add(std::span<const std::byte> content) {
    crc = crc32_gzip_refl(crc, reinterpret_cast<const unsigned char*>(content.data()),
                          content.size());
    kernels::after_isal();
    size_bytes += static_cast<std::uint32_t>(content.size());
  }

  std::uint32_t crc = 0;
  std::uint32_t size_bytes = 0;  // Modulo 2^32.
};

}  // namespace huff::gzip
