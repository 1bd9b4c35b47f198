#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <huff/error.hpp>
#include <huff/options.hpp>

// The errors of decoders, worded alike for every format.
namespace huff {

// `offset_bytes` is where in the input the damage showed.
Error corrupt_input(Format format, std::uint64_t offset_bytes, std::string_view cause);

// `place` completes "it ends ...".
Error truncated_input(Format format, std::uint64_t size_bytes, std::string_view place);

// Throws `too_large` if a header declares more output than the options allow.
void check_declared_size(Format format, std::uint64_t size_bytes, const DecodeOptions& options);

// Throws `too_large` if the output so far is more than the options allow.
void check_decoded_size(Format format, std::uint64_t size_bytes, const DecodeOptions& options);

// The dictionary with this ID among those of `options`. Throws `unknown_dictionary`.
const Dictionary& required_dictionary(std::uint32_t id, const DecodeOptions& options);

// For example "0x0a".
std::string hex_byte(std::uint8_t byte);

}  // namespace huff
