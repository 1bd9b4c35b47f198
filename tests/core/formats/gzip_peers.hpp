#pragma once

#include <zlib.h>

#include <cstddef>
#include <cstdint>
#include <optional>

#include "support/inputs.hpp"

namespace huff::test {

Bytes zlib_encoded(Bytes plain, int level = 6, int strategy = Z_DEFAULT_STRATEGY,
                   gz_header* header = nullptr);
// Nothing unless `packed` is exactly one valid member.
std::optional<Bytes> zlib_decoded(Bytes packed, std::size_t capacity_bytes);

// Literals, and matches at every distance that DEFLATE has.
Bytes repetitive_bytes(std::size_t size_bytes, std::uint32_t seed);

}  // namespace huff::test
