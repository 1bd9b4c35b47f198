#include "formats/gzip/block_code.hpp"

#include <algorithm>

#include "huffman/code_lengths.hpp"

namespace huff::gzip {
namespace {

// DEFLATE allows 15, but inflaters leave their first table for long codes. These are ISA-L's sizes.
constexpr unsigned kMainLimitBits = 12;
constexpr unsigned kDistanceLimitBits = 10;

// RFC 1951, section 3.2.6.
constexpr LengthsBits kFixedLengths = [] {
  LengthsBits lengths{};
  std::fill(lengths.begin(), lengths.end(), 8);
  std::fill(lengths.begin() + 144, lengths.begin() + 256, 9);
  std::fill(lengths.begin() + 256, lengths.begin() + 280, 7);
  std::fill(lengths.begin() + kFirstDistanceSymbol, lengths.end(), 5);
  return lengths;
}();

LengthsBits best_lengths(Counts counts) {
  counts[kEndMarker] = 1;
  // Some inflaters insist on a complete code for the distances, also where one or none is used.
  const auto distances = counts.distances();
  const auto is_used = [](std::uint32_t count) { return count != 0; };
  while (std::ranges::count_if(distances, is_used) < 2) {
    *std::ranges::find(distances, 0U) = 1;
  }
  LengthsBits lengths;
  limited_code_lengths(counts.main(), kMainLimitBits, lengths.main());
  limited_code_lengths(distances, kDistanceLimitBits, lengths.distances());
  return lengths;
}

}  // namespace

BlockCode::BlockCode(const Counts& counts)
    : own_lengths_(best_lengths(counts)), header_(own_lengths_) {
  const auto codes_bits = [&](const LengthsBits& lengths) {
    return total_bits(counts, lengths) + lengths[kEndMarker];
  };
  const std::size_t fixed_bits = codes_bits(kFixedLengths);
  const std::size_t dynamic_bits = header_.size_bits() + codes_bits(own_lengths_);
  type_ = fixed_bits <= dynamic_bits ? BlockType::fixed : BlockType::dynamic;
  size_bits_ =
      kBlockHeaderBits + std::min(fixed_bits, dynamic_bits) + total_bits(counts, kExtraBits);
}

const LengthsBits& BlockCode::lengths() const {
  return type_ == BlockType::fixed ? kFixedLengths : own_lengths_;
}

void BlockCode::write_header(bool is_last, BitWriter& writer) const {
  put_block_header(type_, is_last, writer);
  if (type_ == BlockType::dynamic) {
    header_.write(writer);
  }
}

}  // namespace huff::gzip
