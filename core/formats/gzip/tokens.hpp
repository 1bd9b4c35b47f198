#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "entropy/block.hpp"
#include "formats/gzip/deflate.hpp"
#include "kernels/match_kernels.hpp"

// The content of a block as one flat list, which is then written without a branch. A literal is
// one token, and a match two: its length and its distance.
namespace huff::gzip {

// A symbol in the low half, and the value of its extra bits in the high half.
using Token = std::uint32_t;

// make_tokens() may overwrite this many tokens past its result.
inline constexpr std::size_t kSlackTokens = 16;

// Makes the tokens of `text` from `from` on, with the `matches` that start there, and returns
// their end. There is at most one for each byte.
Token* make_tokens(Bytes text, std::size_t from, const kernels::Matches& matches, Token* tokens);

Counts count_symbols(std::span<const Token> tokens);

// Puts the tokens and then the end marker.
void put_tokens(std::span<const Token> tokens, const LengthsBits& lengths, BitWriter& writer);

}  // namespace huff::gzip
