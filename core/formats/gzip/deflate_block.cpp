#include "formats/gzip/deflate_block.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

#include "huffman/code_book.hpp"
#include "huffman/code_lengths.hpp"
#include "huffman/histogram.hpp"

namespace huff::gzip {
namespace {

enum class BlockType : std::uint32_t { stored = 0, fixed = 1, dynamic = 2 };

constexpr unsigned kBlockHeaderBits = 3;

// DEFLATE allows 15, but inflaters leave their first table for long codes: ISA-L's has 12 bits.
constexpr unsigned kLiteralLimitBits = 12;

// A stored block is many times faster to write and to read, so a code must save this share of it.
constexpr std::size_t kShareForTime = 256;

// The literals, then the end of the block.
using LiteralCounts = std::array<std::uint32_t, kSymbolCount>;
using LiteralLengths = std::array<std::uint8_t, kSymbolCount>;

// RFC 1951, section 3.2.6.
constexpr auto kFixedLengths = [] {
  std::array<std::uint8_t, 288> lengths{};
  std::fill(lengths.begin(), lengths.end(), 8);
  std::fill(lengths.begin() + 144, lengths.begin() + 256, 9);
  std::fill(lengths.begin() + 256, lengths.begin() + 280, 7);
  return lengths;
}();

std::size_t coded_bits(std::span<const std::uint32_t> counts,
                       std::span<const std::uint8_t> lengths_bits) {
  return std::inner_product(counts.begin(), counts.end(), lengths_bits.begin(), std::uint32_t{0});
}

// The code lengths of a dynamic block, run-length coded and then Huffman coded with the "length
// code" (RFC 1951, section 3.2.7).
class DynamicHeader {
 public:
  explicit DynamicHeader(const LiteralLengths& literal_lengths) {
    // No distance is ever used, but some inflaters insist on a complete code for them.
    std::array<std::uint8_t, kSymbolCount + kDistanceCodes> lengths{};
    std::fill(std::copy(literal_lengths.begin(), literal_lengths.end(), lengths.begin()),
              lengths.end(), 1);
    for (std::size_t start = 0, end = 0; start < lengths.size(); start = end) {
      while (end < lengths.size() && lengths[end] == lengths[start]) {
        ++end;
      }
      add_run(lengths[start], end - start);
    }
    limited_code_lengths(counts_, kLengthCodeLimitBits, length_code_);
    while (length_code_[kLengthCodeOrder[listed_lengths_ - 1]] == 0) {
      --listed_lengths_;  // Stops at the length 1 of the distances, or sooner.
    }
  }

  [[nodiscard]] std::size_t size_bits() const {
    return 5 + 5 + 4 + 3 * listed_lengths_ + coded_bits(counts_, length_code_) + extra_bits_;
  }

  void write(BitWriter& writer) const {
    writer.put_number(kSymbolCount - 257, 5);
    writer.put_number(kDistanceCodes - 1, 5);
    writer.put_number(listed_lengths_ - 4, 4);
    for (const std::uint8_t symbol : std::span(kLengthCodeOrder).first(listed_lengths_)) {
      writer.put_number(length_code_[symbol], 3);
    }
    const CodeBook book(length_code_);
    for (const Item& item : std::span(items_).first(item_count_)) {
      writer.put_code(book[item.symbol]);
      writer.put_number(item.extra, item.extra_bits);
    }
  }

 private:
  struct Item {
    std::uint8_t symbol;
    std::uint8_t extra = 0;
    std::uint8_t extra_bits = 0;
  };

  // A symbol that stands for `shortest` or more equal lengths.
  struct Repeat {
    std::uint8_t symbol;
    std::uint8_t shortest;
    std::uint8_t extra_bits;
  };

  static constexpr std::size_t kDistanceCodes = 2;
  static constexpr unsigned kLengthCodeLimitBits = 7;
  static constexpr std::array<std::uint8_t, 19> kLengthCodeOrder = {
      16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  static constexpr Repeat kRepeatPrevious = {16, 3, 2};
  static constexpr Repeat kFewZeros = {17, 3, 3};
  static constexpr Repeat kManyZeros = {18, 11, 7};

  void add_run(std::uint8_t length, std::size_t run) {
    if (length == 0) {
      run = add_repeats(kFewZeros, add_repeats(kManyZeros, run));
    } else {
      add({length});
      run = add_repeats(kRepeatPrevious, run - 1);
    }
    for (; run > 0; --run) {
      add({length});
    }
  }

  // Returns what is left of the run.
  std::size_t add_repeats(Repeat repeat, std::size_t run) {
    while (run >= repeat.shortest) {
      const std::size_t extra =
          std::min(run - repeat.shortest, (std::size_t{1} << repeat.extra_bits) - 1);
      add({repeat.symbol, static_cast<std::uint8_t>(extra), repeat.extra_bits});
      run -= repeat.shortest + extra;
    }
    return run;
  }

  void add(Item item) {
    items_[item_count_++] = item;
    ++counts_[item.symbol];
    extra_bits_ += item.extra_bits;
  }

  std::array<Item, kSymbolCount + kDistanceCodes> items_{};
  std::size_t item_count_ = 0;
  std::size_t extra_bits_ = 0;
  std::array<std::uint32_t, kLengthCodeOrder.size()> counts_{};
  std::array<std::uint8_t, kLengthCodeOrder.size()> length_code_{};
  std::size_t listed_lengths_ = kLengthCodeOrder.size();
};

void put_block_header(BlockType type, bool is_last, BitWriter& writer) {
  writer.put_number(static_cast<std::uint32_t>(type) << 1 | (is_last ? 1 : 0), kBlockHeaderBits);
}

void write_stored(std::span<const std::byte> content, bool is_last, BitWriter& writer, Sink& out) {
  writer.open(out, kBlockHeaderBits + 7 + 32);
  put_block_header(BlockType::stored, is_last, writer);
  writer.pad();
  writer.put_number(content.size(), 16);
  writer.put_number(content.size() ^ 0xFFFF, 16);
  writer.close(out);
  out.append(content);
}

void put_literals(std::span<const std::byte> content, const CodeBook& book, BitWriter& writer) {
  writer.put_codes(content, book);
  writer.put_code(book[kEndMarker]);
}

}  // namespace

void write_block(std::span<const std::byte> content, bool is_last, BitWriter& writer, Sink& out) {
  const Histogram histogram = count_bytes(content);
  LiteralCounts counts{};
  std::copy(histogram.begin(), histogram.end(), counts.begin());
  counts[kEndMarker] = 1;
  LiteralLengths lengths{};
  limited_code_lengths(counts, kLiteralLimitBits, lengths);
  const DynamicHeader header(lengths);

  const std::size_t padding_bits = -(writer.pending_bits() + kBlockHeaderBits) % 8;
  const std::size_t stored_bits = padding_bits + 32 + 8 * content.size();
  const std::size_t fixed_bits = coded_bits(counts, kFixedLengths);
  const std::size_t dynamic_bits = header.size_bits() + coded_bits(counts, lengths);
  if (stored_bits - stored_bits / kShareForTime <= std::min(fixed_bits, dynamic_bits)) {
    write_stored(content, is_last, writer, out);
    return;
  }

  writer.open(out, kBlockHeaderBits + std::min(fixed_bits, dynamic_bits));
  if (fixed_bits <= dynamic_bits) {
    static const CodeBook kFixedBook(kFixedLengths);
    put_block_header(BlockType::fixed, is_last, writer);
    put_literals(content, kFixedBook, writer);
  } else {
    put_block_header(BlockType::dynamic, is_last, writer);
    header.write(writer);
    put_literals(content, CodeBook(lengths), writer);
  }
  if (is_last) {
    writer.pad();
  }
  writer.close(out);
}

}  // namespace huff::gzip
