#include "huffman/bit_writer.hpp"

#include <algorithm>
#include <array>

#include "kernels/kernels.hpp"
#include "kernels/per_cpu.hpp"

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

// Codes are joined before they are put, so that one store serves several. Almost all joined codes
// of real data fit one put; the others go one by one.
void BitWriter::put_codes(std::span<const std::byte> symbols, const CodeBook& book) {
  if (kernels::active().join_quads != nullptr) {
    symbols = put_quads(symbols, book);
  }
  put_singly(put_groups(symbols, book), book);
}

void BitWriter::pad() { cursor_.pad(); }

std::span<const std::byte> BitWriter::put_quads(std::span<const std::byte> symbols,
                                                const CodeBook& book) {
  using kernels::kQuadSize;
  using kernels::kQuadStepSize;
  static_assert(kernels::CodePlanes::kTooLong > BitCursor::kMaxPutBits);
  constexpr std::size_t kBatchSize = 16 * kQuadStepSize;
  std::array<std::uint64_t, kBatchSize / kQuadSize> quads;
  while (symbols.size() >= kQuadStepSize) {
    const auto batch =
        symbols.first(std::min(kBatchSize, symbols.size() - symbols.size() % kQuadStepSize));
    kernels::active().join_quads(batch.data(), batch.size(), book.planes(), quads.data());
    kernels::on_active_cpu([&, batch] {
      BitCursor cursor = cursor_;
      const auto joined = std::span(quads).first(batch.size() / kQuadSize);
#pragma GCC unroll 4
      for (const std::uint64_t& quad : joined) {
        if (const unsigned length_bits = quad & 0xFF; length_bits <= BitCursor::kMaxPutBits)
            [[likely]] {
          cursor.put(quad >> 8, length_bits);
        } else {
          cursor_ = cursor;
          put_singly(batch.subspan((&quad - joined.data()) * kQuadSize, kQuadSize), book);
          cursor = cursor_;
        }
      }
      cursor_ = cursor;
    });
    symbols = symbols.subspan(batch.size());
  }
  return symbols;
}

std::span<const std::byte> BitWriter::put_groups(std::span<const std::byte> symbols,
                                                 const CodeBook& book) {
  constexpr std::size_t kGroupSize = 5;
  // The lengths of a group add up in the bits that lie below every packed code.
  constexpr std::uint64_t kSumMask = ~std::uint64_t{0} >> CodeBook::kMaxPackedBits;
  static_assert(kGroupSize * (CodeBook::kMaxPackedBits + 1) <= kSumMask);

  const std::size_t grouped = symbols.size() - symbols.size() % kGroupSize;
  kernels::on_active_cpu([&] {
    const CodeBook& codes = book;
    const std::byte* const end = symbols.data() + grouped;
    BitCursor cursor = cursor_;
    for (const std::byte* group = symbols.data(); group != end; group += kGroupSize) {
      // Each code enters at the top and pushes the earlier ones down. The lengths that come with
      // them stay below the bits of any group that fits.
      std::uint64_t bits = 0;
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < kGroupSize; ++i) {
        const std::uint64_t packed = codes.packed(group[i]);
        bits = bits >> (packed & 63) | packed;
        sum += packed;
      }
      const unsigned length_bits = sum & kSumMask;
      if (length_bits <= CodeBook::kMaxPackedBits) [[likely]] {
        cursor.put(bits >> (-length_bits & 63), length_bits);
      } else {
        cursor_ = cursor;
        put_singly({group, kGroupSize}, codes);
        cursor = cursor_;
      }
    }
    cursor_ = cursor;
  });
  return symbols.subspan(grouped);
}

void BitWriter::put_singly(std::span<const std::byte> symbols, const CodeBook& book) {
  for (const std::byte symbol : symbols) {
    put_code(book[std::to_integer<std::size_t>(symbol)]);
  }
}

}  // namespace huff
