#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <huff/stream.hpp>

#include "huffman/bit_cursor.hpp"
#include "huffman/bit_order.hpp"
#include "huffman/code_book.hpp"

namespace huff {

// Writes a bit stream to a sink in bursts: open(), any puts, close(). The bits of an unfinished
// byte wait here for the next burst.
class BitWriter {
 public:
  explicit BitWriter(BitOrder order) : order_(order) {}

  // Reserves enough for puts of `max_bits` in all, and for padding.
  void open(Sink& out, std::size_t max_bits);
  // Commits the finished bytes.
  void close(Sink& out);

  // Puts a number of at most 32 bits, starting at the end that the stream's order names.
  void put_number(std::uint32_t value, unsigned length_bits);
  void put_code(Code code);
  // Each byte of `symbols` must have a code of at least one bit.
  void put_codes(std::span<const std::byte> symbols, const CodeBook& book);
  // Fills the unfinished byte, if there is one, with zero bits.
  void pad();

  // The bits in the unfinished byte.
  [[nodiscard]] unsigned pending_bits() const { return cursor_.pending_bits; }
  // For a caller's own loop of puts, which works on a copy and then assigns it back.
  BitCursor& cursor() { return cursor_; }

 private:
  // The first two return the symbols that they leave over.
  std::span<const std::byte> put_quads(std::span<const std::byte> symbols, const CodeBook& book);
  std::span<const std::byte> put_groups(std::span<const std::byte> symbols, const CodeBook& book);
  [[gnu::noinline]] void put_singly(std::span<const std::byte> symbols, const CodeBook& book);

  BitOrder order_;
  std::byte* start_ = nullptr;
  BitCursor cursor_;
};

}  // namespace huff
