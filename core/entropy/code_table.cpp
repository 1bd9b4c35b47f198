#include "entropy/code_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "huffman/bit_cursor.hpp"
#include "huffman/bit_reader.hpp"

namespace huff::native {
namespace {

constexpr std::uint32_t kWholeCode = 1U << kMaxCodeBits;

constexpr auto kEveryByte = [] {
  ByteList bytes{};
  for (std::size_t i = 0; i < 256; ++i) {
    bytes[i] = static_cast<Byte>(i);
  }
  return bytes;
}();

struct Gamma {
  std::uint32_t bits;
  std::uint32_t size_bits;
};

// An Elias gamma code: n zeros, a one, and the n bits below the leading one of `value`.
constexpr auto kGammas = [] {
  std::array<Gamma, 257> gammas{};
  for (unsigned value = 1; value < gammas.size(); ++value) {
    const unsigned low_bits = std::bit_width(value >> 1);
    gammas[value] = {((value ^ 1U << low_bits) << 1 | 1) << low_bits, 2 * low_bits + 1};
  }
  return gammas;
}();

// Gives 512 or more where over eight zeros stand, which is too much for every use.
unsigned get_number(BitReader& reader) {
  const auto bits = static_cast<std::uint32_t>(reader.peek());
  const unsigned low_bits = std::countr_zero(bits | 512);
  reader.skip(2 * low_bits + 1);
  return 1U << low_bits | (bits >> (low_bits + 1) & ((1U << low_bits) - 1));
}

// Goes to the next byte boundary, and returns the bytes read.
std::size_t skip_padding(BitReader& reader) {
  if (reader.read(-reader.position_bits() % 8) != 0) {
    throw Damage("its code table has padding that is not zero");
  }
  return reader.position_bits() / 8;
}

struct LengthRange {
  unsigned shortest_bits;
  unsigned longest_bits;

  [[nodiscard]] unsigned field_bits() const {
    return std::bit_width((longest_bits - shortest_bits) | 1);
  }
};

LengthRange length_range(const PlaneCode& code) {
  Byte shortest = 255;
  Byte longest = 0;
  for (std::size_t i = 0; i < code.size; ++i) {
    shortest = std::min(shortest, code.lengths_bits[i]);
    longest = std::max(longest, code.lengths_bits[i]);
  }
  return {shortest, longest};
}

// The cursor is a copy, so that it stays in registers.
BitCursor write_symbols(const PlaneCode& code, BitCursor writer) {
  std::array<std::uint16_t, 130> starts;  // Of each run, in code.symbols.
  starts[0] = 0;
  std::size_t runs = 1;
  for (std::size_t i = 1; i < code.size; ++i) {
    starts[runs] = i;
    runs += code.symbols[i] != code.symbols[i - 1] + 1 ? 1 : 0;
  }
  starts[runs] = code.size;
  writer.put(kGammas[runs].bits, kGammas[runs].size_bits);
  // The first gap counts from -1, so that it is never zero either.
  unsigned end = -1;
  for (std::size_t run = 0; run < runs; ++run) {
    const unsigned first = code.symbols[starts[run]];
    const unsigned size = starts[run + 1] - starts[run];
    const Gamma gap = kGammas[first - end];
    writer.put(gap.bits | std::uint64_t{kGammas[size].bits} << gap.size_bits,
               gap.size_bits + kGammas[size].size_bits);
    end = first + size;
  }
  return writer;
}

void read_symbols(BitReader& reader, PlaneCode& code) {
  std::size_t count = 0;
  unsigned end = -1;
  for (unsigned runs = get_number(reader); runs > 0; --runs) {
    const unsigned first = end + get_number(reader);
    const unsigned size = get_number(reader);
    end = first + size;
    if (end > 256) {
      throw Damage("its code table lists a symbol above 255");
    }
    for (unsigned i = 0; i < size; i += 32) {
      std::memcpy(&code.symbols[count + i], &kEveryByte[first + i], 32);
    }
    count += size;
  }
  code.size = count;
}

// The escape takes what the symbols leave of the code, which must be exactly one leaf.
unsigned escape_length(const PlaneCode& code, bool has_escape) {
  std::uint32_t used = 0;
  for (std::size_t i = 0; i < code.size; ++i) {
    used += kWholeCode >> code.lengths_bits[i];
  }
  if (used > kWholeCode ||
      (has_escape ? !std::has_single_bit(kWholeCode - used) : used != kWholeCode)) {
    throw Damage("its code lengths do not form a complete code");
  }
  return has_escape ? kMaxCodeBits - std::countr_zero(kWholeCode - used) : 0;
}

}  // namespace

std::size_t write_code_table(const PlaneCode& code, Byte* out) {
  const LengthRange range = length_range(code);
  const unsigned field_bits = range.field_bits();
  BitCursor writer{reinterpret_cast<std::byte*>(out)};
  writer.put(range.shortest_bits - 1, 3);
  writer.put(field_bits - 1, 2);
  writer.put(code.escape_bits != 0 ? 1 : 0, 1);
  writer = write_symbols(code, writer);

  writer.pad();
  auto* fields = reinterpret_cast<Byte*>(writer.next);
  kernels::active().pack(code.lengths_bits.data(), code.size, range.shortest_bits, field_bits,
                         fields);
  return fields - out + clear_padding(fields, code.size * field_bits);
}

std::size_t read_code_table(const Byte* in, PlaneCode& code) {
  BitReader reader(reinterpret_cast<const std::byte*>(in), 0);
  const unsigned shortest_bits = reader.read(3) + 1;
  const unsigned field_bits = reader.read(2) + 1;
  const bool has_escape = reader.read(1) != 0;
  read_symbols(reader, code);

  kernels::active().unpack(in + skip_padding(reader), code.size, field_bits,
                           &kEveryByte[shortest_bits], code.lengths_bits.data());
  reader.skip(code.size * field_bits);
  const LengthRange range = length_range(code);
  if (range.longest_bits > kMaxCodeBits) {
    throw Damage("it has a code longer than 15 bits");
  }
  if (code.size == 256 && range.shortest_bits == range.longest_bits) {
    throw Damage("it gives all 256 values a code of one length");
  }
  if (range.shortest_bits != shortest_bits || range.field_bits() != field_bits) {
    throw Damage("its code table contradicts its own header");
  }
  code.escape_bits = escape_length(code, has_escape);
  return skip_padding(reader);
}

}  // namespace huff::native
