#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <huff/stream.hpp>

// RFC 1952. The encoder writes one member; the decoder reads every valid file.
namespace huff::gzip {

inline constexpr std::array<std::uint8_t, 2> kMagic = {0x1F, 0x8B};

// A member ends with the CRC-32 of its content, then that content's size modulo 2^32.
inline constexpr std::size_t kTrailerBytes = 8;

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options);
std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

// Encodes a whole input without copying it.
void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options);

}  // namespace huff::gzip
