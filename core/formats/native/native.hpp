#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <span>

#include <huff/stream.hpp>

#include "engine/span_sink.hpp"
#include "formats/native/headers.hpp"

// The native format, as the format table sees it.
namespace huff::native {

inline bool has_magic(std::span<const std::byte> in) {
  return in.size() >= kMagic.size() && std::memcmp(in.data(), kMagic.data(), kMagic.size()) == 0;
}

std::size_t max_encoded_size(std::size_t input_size);

std::unique_ptr<Encoder> make_encoder(const EncodeOptions& options);
std::unique_ptr<Decoder> make_decoder(const DecodeOptions& options);

// Code a whole input where it lies. On one thread they allocate nothing after the first call.
void encode_whole(std::span<const std::byte> in, Sink& out, const EncodeOptions& options);
void decode_whole(std::span<const std::byte> in, SpanSink& out, const DecodeOptions& options);

}  // namespace huff::native
