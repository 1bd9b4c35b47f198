#include "formats/gzip/literal_block.hpp"

#include <algorithm>

#include "huffman/code_book.hpp"
#include "huffman/histogram.hpp"

namespace huff::gzip {
namespace {

// A stored block is many times faster to write and to read, so a code must save this share of it.
constexpr std::size_t kShareForTime = 256;

// The size of a stored block, and its complement.
constexpr std::size_t kSizeFieldsBits = 2 * 16;

Counts count_literals(std::span<const std::byte> content) {
  Counts counts{};
  std::ranges::copy(count_bytes(content), counts.begin());
  return counts;
}

}  // namespace

void write_stored(std::span<const std::byte> content, bool is_last, BitWriter& writer, Sink& out) {
  writer.open(out, kBlockHeaderBits + 7 + kSizeFieldsBits);
  put_block_header(BlockType::stored, is_last, writer);
  writer.pad();
  writer.put_number(content.size(), 16);
  writer.put_number(content.size() ^ 0xFFFF, 16);
  writer.close(out);
  out.append(content);
}

LiteralBlock::LiteralBlock(std::span<const std::byte> content)
    : content_(content), code_(count_literals(content)) {}

std::size_t LiteralBlock::size_bits() const {
  return std::min(code_.size_bits(), kBlockHeaderBits + kSizeFieldsBits + 8 * content_.size());
}

void LiteralBlock::write(bool is_last, BitWriter& writer, Sink& out) const {
  const std::size_t padding_bits = -(writer.pending_bits() + kBlockHeaderBits) % 8;
  const std::size_t stored_bits = padding_bits + kSizeFieldsBits + 8 * content_.size();
  if (kBlockHeaderBits + stored_bits - stored_bits / kShareForTime <= code_.size_bits()) {
    write_stored(content_, is_last, writer, out);
    return;
  }
  const CodeBook book(code_.lengths().main());
  writer.open(out, code_.size_bits());
  code_.write_header(is_last, writer);
  writer.put_codes(content_, book);
  writer.put_code(book[kEndMarker]);
  writer.close(out);
}

}  // namespace huff::gzip
