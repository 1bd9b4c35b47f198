#pragma once

#include <optional>

#include "targets.hpp"

// A fuzzer cannot guess a CRC. These set the checksums of mutated input to what its content has,
// so that the decoders under test need no switch that skips their checks.
namespace huff::fuzz {

// Repairs the units of both versions up to the first that does not decode.
void repair_native(Bytes& stream, const DecodeOptions& options = {});

// Repairs each member's trailer. Returns the content if zlib then reads all of the file, and that
// is at most `max_size_bytes`.
std::optional<Bytes> repair_gzip(Bytes& file, std::size_t max_size_bytes);

// Lets every summary pass its own check, wherever it lies and whatever it claims.
void repair_summaries(Bytes& file);

}  // namespace huff::fuzz
