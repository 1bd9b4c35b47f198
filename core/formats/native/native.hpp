#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <huff/stream.hpp>

// The native format, as the format table sees it.
namespace huff::native {

inline constexpr std::array<std::uint8_t, 4> kMagic = {0x89, 'H', 'U', 'F'};

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options);
std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

// Encodes a whole input without copying its last block.
void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options);

}  // namespace huff::native
