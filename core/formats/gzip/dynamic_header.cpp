#include "formats/gzip/dynamic_header.hpp"

#include <algorithm>

#include "huffman/code_lengths.hpp"

namespace huff::gzip {
namespace {

constexpr unsigned kLengthCodeLimitBits = 7;
constexpr std::array<std::uint8_t, 19> kLengthCodeOrder = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                           11, 4,  12, 3, 13, 2, 14, 1, 15};

std::size_t size_without_last_zeros(std::span<const std::uint8_t> lengths) {
  while (lengths.back() == 0) {
    lengths = lengths.first(lengths.size() - 1);
  }
  return lengths.size();
}

}  // namespace

// A symbol that stands for `shortest` or more equal lengths.
struct DynamicHeader::Repeat {
  std::uint8_t symbol;
  std::uint8_t shortest;
  std::uint8_t extra_bits;
};

DynamicHeader::DynamicHeader(const LengthsBits& lengths)
    : listed_main_(size_without_last_zeros(lengths.main())),
      listed_distances_(size_without_last_zeros(lengths.distances())) {
  LengthsBits listed = lengths;
  std::copy_n(lengths.distances().begin(), listed_distances_, &listed[listed_main_]);
  const std::size_t size = listed_main_ + listed_distances_;
  for (std::size_t start = 0, end = 0; start < size; start = end) {
    while (end < size && listed[end] == listed[start]) {
      ++end;
    }
    add_run(listed[start], end - start);
  }
  limited_code_lengths(counts_, kLengthCodeLimitBits, length_code_);
  // This stops at the end marker's length or sooner, and so above the four that must be listed.
  while (length_code_[kLengthCodeOrder[listed_lengths_ - 1]] == 0) {
    --listed_lengths_;
  }
}

std::size_t DynamicHeader::size_bits() const {
  return 5 + 5 + 4 + 3 * listed_lengths_ + total_bits(counts_, length_code_) + extra_bits_;
}

void DynamicHeader::write(BitWriter& writer) const {
  writer.put_number(listed_main_ - kFirstLengthSymbol, 5);
  writer.put_number(listed_distances_ - 1, 5);
  writer.put_number(listed_lengths_ - 4, 4);
  for (const std::uint8_t symbol : std::span(kLengthCodeOrder).first(listed_lengths_)) {
    writer.put_number(length_code_[symbol], 3);
  }
  std::array<std::uint16_t, kLengthCodeSymbols> codes;
  canonical_codes(length_code_, codes);
  for (const Item& item : std::span(items_).first(item_count_)) {
    const unsigned code_bits = length_code_[item.symbol];
    writer.put_number(codes[item.symbol] | item.extra << code_bits, code_bits + item.extra_bits);
  }
}

void DynamicHeader::add_run(std::uint8_t length, std::size_t run) {
  constexpr Repeat kRepeatPrevious = {16, 3, 2};
  constexpr Repeat kFewZeros = {17, 3, 3};
  constexpr Repeat kManyZeros = {18, 11, 7};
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
std::size_t DynamicHeader::add_repeats(Repeat repeat, std::size_t run) {
  while (run >= repeat.shortest) {
    const std::size_t extra =
        std::min(run - repeat.shortest, (std::size_t{1} << repeat.extra_bits) - 1);
    add({repeat.symbol, static_cast<std::uint8_t>(extra), repeat.extra_bits});
    run -= repeat.shortest + extra;
  }
  return run;
}

void DynamicHeader::add(Item item) {
  items_[item_count_++] = item;
  ++counts_[item.symbol];
  extra_bits_ += item.extra_bits;
}

}  // namespace huff::gzip
