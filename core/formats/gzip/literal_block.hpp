#pragma once

#include <cstddef>
#include <span>

#include <huff/stream.hpp>

#include "formats/gzip/block_code.hpp"

namespace huff::gzip {

// Writes up to kMaxStoredBytes as a stored block.
void write_stored(std::span<const std::byte> content, bool is_last, BitWriter& writer, Sink& out);

// Up to kMaxStoredBytes as one block without matches: coded, or stored if that is nearly as small.
class LiteralBlock {
 public:
  explicit LiteralBlock(std::span<const std::byte> content);

  // The smaller of the two, wherever in a byte the block starts.
  [[nodiscard]] std::size_t size_bits() const;

  void write(bool is_last, BitWriter& writer, Sink& out) const;

 private:
  std::span<const std::byte> content_;
  BlockCode code_;
};

}  // namespace huff::gzip
