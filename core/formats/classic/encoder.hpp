#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <huff/stream.hpp>

#include "formats/classic/scheme.hpp"

// The two-pass encoder of all classic formats.
namespace huff::classic {

// Counts and spools its input, and encodes from the spool when it is finished.
std::unique_ptr<Encoder> make_encoder(const Scheme& scheme, const EncodeOptions& options);

// Reads `in` twice, and needs no spool.
void encode_whole(const Scheme& scheme, std::span<const std::byte> in, Sink& out,
                  const EncodeOptions& options);

// The exact size of an input with these counts, or nothing if the format cannot hold it.
std::optional<std::uint64_t> encoded_size(const Scheme& scheme, const SymbolCounts& counts);

}  // namespace huff::classic
