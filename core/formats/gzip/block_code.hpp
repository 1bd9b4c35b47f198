#pragma once

#include <cstddef>

#include "formats/gzip/deflate.hpp"
#include "formats/gzip/dynamic_header.hpp"

namespace huff::gzip {

// The codes of a block: the fixed ones or its own, whichever make it smaller.
class BlockCode {
 public:
  // `counts` leaves out the end marker.
  explicit BlockCode(const Counts& counts);

  // The whole block, from its header to its end marker.
  [[nodiscard]] std::size_t size_bits() const { return size_bits_; }
  [[nodiscard]] const LengthsBits& lengths() const;

  void write_header(bool is_last, BitWriter& writer) const;

 private:
  LengthsBits own_lengths_;
  DynamicHeader header_;
  BlockType type_;
  std::size_t size_bits_;
};

}  // namespace huff::gzip
