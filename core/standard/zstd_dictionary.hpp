#pragma once

#include <zstd.h>

#include <cstdint>
#include <optional>

#include <huff/dictionary.hpp>

// Hands a dictionary to libzstd. Its tables are prepared on first use, for each level, and last as
// long as the dictionary.
namespace huff::standard {

// Both must come before a frame's first byte.
void use_dictionary(ZSTD_CCtx* context, const Dictionary& dictionary, int level,
                    std::optional<std::uint64_t> input_bytes);
void use_dictionary(ZSTD_DCtx* context, const Dictionary* dictionary);

}  // namespace huff::standard
