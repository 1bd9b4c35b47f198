#pragma once

#include <memory>

#include <huff/stream.hpp>

// The native coders for more than one thread. They give the same bytes and the same errors.
namespace huff::native {

// Whether the caller keeps all input in place until the coder is gone, which spares a copy.
enum class Input { passing, lasting };

// Each returns null where options.threads comes to one thread.
std::unique_ptr<Encoder> make_threaded_encoder(const EncodeOptions& options, Input input);
// If the sink is one buffer, `buffer` is its unused part, and the threads decode straight into it.
std::unique_ptr<Decoder> make_threaded_decoder(const DecodeOptions& options, Input input,
                                               std::span<std::byte> buffer = {});

}  // namespace huff::native
