#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace huff {

using Histogram = std::array<std::uint32_t, 256>;

// Counts each byte value of a chunk below 4 GiB, on the active CPU path.
Histogram count_bytes(std::span<const std::byte> chunk);

}  // namespace huff
