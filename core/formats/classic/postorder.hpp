#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>

#include <huff/stream.hpp>

#include "formats/classic/scheme.hpp"

// A 16-byte header, the tree dumped in post-order, then the codes.
namespace huff::postorder {

constexpr std::array<std::uint8_t, 4> bytes_of(Magic magic) {
  return std::bit_cast<std::array<std::uint8_t, 4>>(magic);
}

inline constexpr std::array kMagics = {bytes_of(Magic::beefd00d), bytes_of(Magic::deadbeef),
                                       bytes_of(Magic::beefbbad)};

extern const classic::Scheme kScheme;

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

}  // namespace huff::postorder
