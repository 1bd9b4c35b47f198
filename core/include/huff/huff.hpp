#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include <huff/analysis.hpp>
#include <huff/cpu.hpp>
#include <huff/dictionary.hpp>
#include <huff/error.hpp>
#include <huff/executor.hpp>
#include <huff/options.hpp>
#include <huff/seek.hpp>
#include <huff/stream.hpp>

namespace huff {

// A size of `out` with which encode() succeeds for every input of `input_size` bytes.
std::size_t max_encoded_size(std::size_t input_size, const EncodeOptions& options = {});

// Both return the bytes written, and throw huff::Error: `too_large` if `out` is too small. `out`
// needs no slack and must not overlap `in`; its bytes past the result may be overwritten. Any
// number of threads may call them at once.
std::size_t encode(std::span<const std::byte> in, std::span<std::byte> out,
                   const EncodeOptions& options = {});
std::size_t decode(std::span<const std::byte> in, std::span<std::byte> out,
                   const DecodeOptions& options = {});

// The size of the original of native data, from its headers alone: untrusted data may claim any.
std::uint64_t decoded_size(std::span<const std::byte> in);

// Fills `out` from byte `offset` of the original of native data, decoding and verifying only what
// holds those bytes. Returns the bytes written: fewer than out.size() only at the original's end.
// Of `options`, only the dictionaries count.
std::size_t decode_range(std::span<const std::byte> in, std::uint64_t offset,
                         std::span<std::byte> out, const DecodeOptions& options = {});

std::string_view version();

}  // namespace huff
