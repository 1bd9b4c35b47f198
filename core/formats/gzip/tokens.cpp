#include "formats/gzip/tokens.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>

#include "huffman/code_lengths.hpp"
#include "kernels/per_cpu.hpp"

namespace huff::gzip {
namespace {

constexpr unsigned kSymbolBits = 16;

constexpr std::uint16_t symbol_of(Token token) { return static_cast<std::uint16_t>(token); }

// Lengths and distances are coded alike. A number's symbol gives its bit length and the
// `leading_bits` after its first bit, and the bits below are the extra ones.
constexpr Token token_of(std::uint32_t number, unsigned leading_bits, std::size_t first_symbol) {
  const unsigned extra_bits = std::bit_width(number | 1U << leading_bits) - 1 - leading_bits;
  const std::uint32_t top = number >> extra_bits;
  return (first_symbol + (extra_bits << leading_bits) + top) | (number - (top << extra_bits))
                                                                   << kSymbolBits;
}

constexpr Token distance_token(std::uint32_t distance) {
  return token_of(distance - 1, 1, kFirstDistanceSymbol);
}

constexpr auto kLengthTokens = [] {
  std::array<Token, kMaxMatchBytes + 1> tokens{};
  for (std::size_t length = kMinMatchBytes; length < kMaxMatchBytes; ++length) {
    tokens[length] = token_of(length - kMinMatchBytes, 2, kFirstLengthSymbol);
  }
  // The longest match has a symbol of its own.
  tokens[kMaxMatchBytes] = symbol_of(tokens[kMaxMatchBytes - 1]) + 1;
  return tokens;
}();

// Most runs of literals are short, so that one step with no further branch serves them.
Token* add_literals(Bytes text, std::size_t from, std::size_t to, Token* tokens) {
  if (to + kSlackTokens > text.size()) [[unlikely]] {
    return std::copy(text.data() + from, text.data() + to, tokens);
  }
  std::size_t done = 0;
  do {
    std::array<kernels::Byte, kSlackTokens> step;
    std::copy_n(&text[from + done], step.size(), step.begin());
    std::copy(step.begin(), step.end(), tokens + done);
    done += step.size();
  } while (done < to - from);
  return tokens + (to - from);
}

bool repeats_byte_before(const kernels::Byte* bytes, std::size_t size) {
  return bytes[-1] == bytes[0] && std::memcmp(bytes, bytes + 1, size - 1) == 0;
}

// A long match pays for its distance in each part, which the finders do not know. So a part that is
// one byte over and over gets the distance 1, which has no extra bits.
Token* add_match(const kernels::Byte* bytes, std::size_t length, Token distance, Token* tokens) {
  while (length > kMaxMatchBytes) {
    const std::size_t part = std::min(kMaxMatchBytes, length - kMinMatchBytes);
    *tokens++ = kLengthTokens[part];
    *tokens++ = repeats_byte_before(bytes, part) ? distance_token(1) : distance;
    bytes += part;
    length -= part;
  }
  *tokens++ = kLengthTokens[length];
  *tokens++ = distance;
  return tokens;
}

struct SymbolCode {
  std::uint16_t bits;
  std::uint8_t length_bits;
  std::uint8_t with_extra_bits;
};

PerSymbol<SymbolCode> codes_of(const LengthsBits& lengths) {
  PerSymbol<std::uint16_t> bits;
  canonical_codes(lengths.main(), bits.main());
  canonical_codes(lengths.distances(), bits.distances());
  PerSymbol<SymbolCode> codes;
  for (std::size_t symbol = 0; symbol < codes.size(); ++symbol) {
    codes[symbol] = {bits[symbol], lengths[symbol],
                     static_cast<std::uint8_t>(lengths[symbol] + kExtraBits[symbol])};
  }
  return codes;
}

}  // namespace

Token* make_tokens(Bytes text, std::size_t from, const kernels::Matches& matches, Token* tokens) {
  kernels::on_active_cpu([&, text] {
    Token* next = tokens;
    std::size_t position = from;
    const std::uint32_t* const starts = matches.starts;
    for (std::size_t i = std::lower_bound(starts, starts + matches.count, from) - starts;
         i < matches.count; ++i) {
      const std::size_t start = matches.starts[i];
      next = add_literals(text, position, start, next);
      position = matches.ends[i];
      next = add_match(&text[start], position - start, distance_token(matches.offsets[i]), next);
    }
    tokens = add_literals(text, position, text.size(), next);
  });
  return tokens;
}

Counts count_symbols(std::span<const Token> tokens) {
  // Tokens go to several tables in turn, so that a repeated symbol does not wait for its own count.
  constexpr std::size_t kTables = 4;
  std::array<Counts, kTables> tables{};
  for (; tokens.size() >= kTables; tokens = tokens.subspan(kTables)) {
    for (std::size_t i = 0; i < kTables; ++i) {
      ++tables[i][symbol_of(tokens[i])];
    }
  }
  Counts counts{};
  for (const Token token : tokens) {
    ++counts[symbol_of(token)];
  }
  for (const Counts& table : tables) {
    std::ranges::transform(counts, table, counts.begin(), std::plus());
  }
  return counts;
}

void put_tokens(std::span<const Token> tokens, const LengthsBits& lengths, BitWriter& writer) {
  const PerSymbol<SymbolCode> codes = codes_of(lengths);
  const auto bits_of = [&](Token token) -> std::uint64_t {
    const SymbolCode& code = codes[symbol_of(token)];
    return code.bits | token >> kSymbolBits << code.length_bits;
  };
  const auto length_of = [&](Token token) { return codes[symbol_of(token)].with_extra_bits; };
  kernels::on_active_cpu([&] {
    BitCursor cursor = writer.cursor();
    // A token takes at most 15 + 13 bits, so that two fit one put.
    const auto put_pair = [&](Token first, Token second) {
      cursor.put(bits_of(first) | bits_of(second) << length_of(first),
                 length_of(first) + length_of(second));
    };
    const Token* next = tokens.data();
    for (const Token* const end = next + tokens.size() / 2 * 2; next != end; next += 2) {
      put_pair(next[0], next[1]);
    }
    if (tokens.size() % 2 != 0) {
      put_pair(*next, kEndMarker);
    } else {
      cursor.put(bits_of(kEndMarker), length_of(kEndMarker));
    }
    writer.cursor() = cursor;
  });
}

}  // namespace huff::gzip
