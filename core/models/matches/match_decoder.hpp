#pragma once

#include <cstddef>
#include <span>

#include "entropy/payload_reader.hpp"

namespace huff::native {

// Decodes a block of the type `matches` or `few_matches`, as decode_block describes.
void decode_matches(const Block& block, PayloadReader& payload, std::span<Byte> segment,
                    std::size_t start_bytes);

}  // namespace huff::native
