#include "formats/native/code_table.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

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

class TableWriter {
 public:
  explicit TableWriter(Byte* out) : out_(out) {}

  void put(std::uint64_t value, unsigned size_bits) {
    pending_ |= value << pending_bits_;
    pending_bits_ += size_bits;
    std::memcpy(out_, &pending_, sizeof pending_);
    out_ += pending_bits_ / 8;
    pending_ >>= pending_bits_ & ~7U;
    pending_bits_ %= 8;
  }

  // An Elias gamma code: n zeros, a one, and the n bits below the leading one of `value`.
  void put_number(unsigned value) {
    const unsigned low_bits = std::bit_width(value >> 1);
    put(((value ^ 1U << low_bits) << 1 | 1) << low_bits, 2 * low_bits + 1);
  }

  Byte* end() { return out_ + (pending_bits_ + 7) / 8; }

 private:
  Byte* out_;
  std::uint64_t pending_ = 0;
  unsigned pending_bits_ = 0;
};

class TableReader {
 public:
  explicit TableReader(const Byte* in) : in_(in) {}

  unsigned get(unsigned size_bits) {
    const unsigned value = peek() & ((1U << size_bits) - 1);
    position_bits_ += size_bits;
    return value;
  }

  // Gives 512 or more where over eight zeros stand, which is too much for every use.
  unsigned get_number() {
    const std::uint32_t bits = peek();
    const unsigned low_bits = std::countr_zero(bits | 512);
    position_bits_ += 2 * low_bits + 1;
    return 1U << low_bits | (bits >> (low_bits + 1) & ((1U << low_bits) - 1));
  }

  // Goes to the next byte boundary, and returns the bytes read.
  std::size_t finish() {
    if (get(-position_bits_ % 8) != 0) {
      throw Damage("its code table has padding that is not zero");
    }
    return position_bits_ / 8;
  }

  void skip(std::size_t size_bits) { position_bits_ += size_bits; }

 private:
  [[nodiscard]] std::uint32_t peek() const {
    std::uint32_t bits = 0;
    std::memcpy(&bits, in_ + position_bits_ / 8, sizeof bits);
    return bits >> position_bits_ % 8;
  }

  const Byte* in_;
  std::size_t position_bits_ = 0;
};

struct LengthRange {
  unsigned shortest_bits;
  unsigned longest_bits;

  [[nodiscard]] unsigned field_bits() const {
    return std::bit_width((longest_bits - shortest_bits) | 1);
  }
};

LengthRange length_range(const Code& code) {
  Byte shortest = 255;
  Byte longest = 0;
  for (std::size_t i = 0; i < code.size; ++i) {
    shortest = std::min(shortest, code.lengths_bits[i]);
    longest = std::max(longest, code.lengths_bits[i]);
  }
  return {shortest, longest};
}

void write_symbols(const Code& code, TableWriter& writer) {
  std::array<std::uint16_t, 130> starts;  // Of each run, in code.symbols.
  starts[0] = 0;
  std::size_t runs = 1;
  for (std::size_t i = 1; i < code.size; ++i) {
    starts[runs] = i;
    runs += code.symbols[i] != code.symbols[i - 1] + 1 ? 1 : 0;
  }
  starts[runs] = code.size;
  writer.put_number(runs);
  // The first gap counts from -1, so that it is never zero either.
  unsigned end = -1;
  for (std::size_t run = 0; run < runs; ++run) {
    const unsigned first = code.symbols[starts[run]];
    const unsigned size = starts[run + 1] - starts[run];
    writer.put_number(first - end);
    writer.put_number(size);
    end = first + size;
  }
}

void read_symbols(TableReader& reader, Code& code) {
  std::size_t count = 0;
  unsigned end = -1;
  for (unsigned runs = reader.get_number(); runs > 0; --runs) {
    const unsigned first = end + reader.get_number();
    const unsigned size = reader.get_number();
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
unsigned escape_length(const Code& code, bool has_escape) {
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

std::size_t write_code_table(const Code& code, Byte* out) {
  const LengthRange range = length_range(code);
  const unsigned field_bits = range.field_bits();
  TableWriter writer(out);
  writer.put(range.shortest_bits - 1, 3);
  writer.put(field_bits - 1, 2);
  writer.put(code.escape_bits != 0 ? 1 : 0, 1);
  write_symbols(code, writer);

  Byte* fields = writer.end();
  kernels::active().pack(code.lengths_bits.data(), code.size, range.shortest_bits, field_bits,
                         fields);
  return fields - out + clear_padding(fields, code.size * field_bits);
}

std::size_t read_code_table(const Byte* in, Code& code) {
  TableReader reader(in);
  const unsigned shortest_bits = reader.get(3) + 1;
  const unsigned field_bits = reader.get(2) + 1;
  const bool has_escape = reader.get(1) != 0;
  read_symbols(reader, code);

  kernels::active().unpack(in + reader.finish(), code.size, field_bits, &kEveryByte[shortest_bits],
                           code.lengths_bits.data());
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
  return reader.finish();
}

}  // namespace huff::native
