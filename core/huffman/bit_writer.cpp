#include "huffman/bit_writer.hpp"

#include <algorithm>

#include "huffman/per_cpu.hpp"

namespace huff {

void BitWriter::open(Sink& out, std::size_t max_bits) {
  start_ = out.reserve((cursor_.pending_bits + max_bits) / 8 + sizeof cursor_.pending);
  cursor_.next = start_;
}

void BitWriter::close(Sink& out) {
  const std::span finished(start_, cursor_.next);
  if (order_ == BitOrder::msb_first) {
    mirror(finished);
  }
  out.commit(finished.size());
}

void BitWriter::put_number(std::uint32_t value, unsigned length_bits) {
  if (order_ == BitOrder::msb_first) {
    const std::uint64_t all = std::uint64_t{reversed(value, 16)} << 16 | reversed(value >> 16, 16);
    value = all >> (32 - length_bits);
  }
  cursor_.put(value, length_bits);
}

void BitWriter::put_code(Code code) {
  while (code.length_bits != 0) {
    const unsigned part_bits = std::min(code.length_bits, 32U);
    cursor_.put(static_cast<std::uint32_t>(code.bits), part_bits);
    code = {code.bits >> part_bits, code.length_bits - part_bits};
  }
}

void BitWriter::put_codes(std::span<const std::byte> symbols, const CodeBook& book) {
  // Codes are gathered in groups, so that one store serves several. The lengths of a group add up
  // in one byte, and almost all groups of real data fit one put.
  constexpr std::size_t kGroupSize = 4;
  static_assert(kGroupSize * (CodeBook::kMaxPackedBits + 1) <= 0xFF);
  const auto put_singly = [&](std::span<const std::byte> few) {
    for (const std::byte symbol : few) {
      put_code(book[std::to_integer<std::size_t>(symbol)]);
    }
  };

  const std::size_t grouped = symbols.size() - symbols.size() % kGroupSize;
  on_active_cpu([&] {
    const CodeBook& codes = book;
    const std::byte* const end = symbols.data() + grouped;
    Cursor cursor = cursor_;
    for (const std::byte* group = symbols.data(); group != end; group += kGroupSize) {
      // Each code enters at the top and pushes the earlier ones down. The lengths that come with
      // them stay in the low byte, below the bits of any group that fits.
      std::uint64_t bits = 0;
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < kGroupSize; ++i) {
        const std::uint64_t packed = codes.packed(group[i]);
        bits = bits >> (packed & 63) | packed;
        sum += packed;
      }
      const unsigned length_bits = sum & 0xFF;
      if (length_bits <= CodeBook::kMaxPackedBits) [[likely]] {
        cursor.put(bits >> (-length_bits & 63), length_bits);
      } else {
        cursor_ = cursor;
        put_singly({group, kGroupSize});
        cursor = cursor_;
      }
    }
    cursor_ = cursor;
  });
  put_singly(symbols.subspan(grouped));
}

void BitWriter::pad() { cursor_.put(0, -cursor_.pending_bits % 8); }

}  // namespace huff
