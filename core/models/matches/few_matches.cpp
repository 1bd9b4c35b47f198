#include "models/matches/few_matches.hpp"

#include <algorithm>
#include <bit>

#include "entropy/golomb.hpp"

namespace huff::native {
namespace {

using kernels::kLongLength;
using kernels::kMinMatchBytes;
using kernels::kRecentOffsets;

// The best order is close to the mean bit length of the values, less one.
unsigned order_for(const Lengths& lengths, std::size_t count) {
  std::size_t sum_bits = 0;
  for (std::size_t i = 0; i < count; ++i) {
    sum_bits += std::bit_width(2U * lengths.plane[i] + 1) - 1;
  }
  return std::min<std::size_t>(
      (std::max(4 * sum_bits / std::max<std::size_t>(count, 1), std::size_t{2}) - 2) / 4, 7);
}

std::uint32_t length_at(const Lengths& lengths, std::size_t index, std::size_t& long_count) {
  const std::uint32_t length = lengths.plane[index];
  return length == kLongLength ? length + lengths.longs[long_count++] : length;
}

void set_length(std::uint32_t length, std::size_t index, std::size_t& long_count,
                Lengths& lengths) {
  lengths.plane[index] = std::min(length, kLongLength);
  if (length >= kLongLength) {
    lengths.longs[long_count++] = length - kLongLength;
  }
}

}  // namespace

Byte* write_few_matches(const MatchPlanes& planes, const std::uint32_t* values, std::size_t count,
                        std::size_t start_bytes, Byte* out) {
  const unsigned literal_order = order_for(planes.literal_lengths, count);
  const unsigned match_order = order_for(planes.match_lengths, count);
  BitCursor writer{reinterpret_cast<std::byte*>(out)};
  writer.put(literal_order | match_order << kOrderBits, 2 * kOrderBits);
  std::size_t long_literals = 0;
  std::size_t long_matches = 0;
  for (std::size_t i = 0, position = start_bytes; i < count; ++i) {
    const std::uint32_t literals = length_at(planes.literal_lengths, i, long_literals);
    const std::uint32_t length = length_at(planes.match_lengths, i, long_matches);
    put_golomb(literals, literal_order, writer);
    put_golomb(length, match_order, writer);
    position += literals;
    if (values[i] < kRecentOffsets) {
      writer.put(1, 1);
      put_golomb(values[i], 0, writer);
    } else {
      writer.put((values[i] - kRecentOffsets) << 1, 1 + std::bit_width(position - 1));
    }
    position += length + kMinMatchBytes;
  }
  writer.pad();
  return reinterpret_cast<Byte*>(writer.next);
}

LengthSums read_few_matches(PayloadReader& payload, std::size_t count, std::size_t start_bytes,
                            MatchPlanes& planes) {
  // The bits are the rest of the payload. One match may read past them before that shows.
  const std::size_t size_bytes = payload.left_bytes();
  const Byte* const bits = payload.take_rest();
  BitReader reader(reinterpret_cast<const std::byte*>(bits), 0);
  const unsigned literal_order = reader.read(kOrderBits);
  const unsigned match_order = reader.read(kOrderBits);
  LengthSums sums;
  std::size_t long_literals = 0;
  std::size_t long_matches = 0;
  for (std::size_t i = 0, position = start_bytes; i < count; ++i) {
    const std::uint32_t literals = get_golomb(reader, literal_order);
    const std::uint32_t length = get_golomb(reader, match_order);
    position += literals;
    if (position == 0 || position + length + kMinMatchBytes > start_bytes + kMaxMatchBlockBytes) {
      throw Damage("it has a match that lies outside its segment");
    }
    set_length(literals, i, long_literals, planes.literal_lengths);
    set_length(length, i, long_matches, planes.match_lengths);
    sums.literals += literals;
    sums.matches += length;
    if (reader.read_bit() == 0) {
      planes.offsets()[i] = reader.read(std::bit_width(position - 1)) + kRecentOffsets;
    } else {
      planes.offsets()[i] = get_golomb(reader, 0);
      if (planes.offsets()[i] >= kRecentOffsets) {
        throw Damage("it names a recent offset further back than 16 matches");
      }
    }
    position += length + kMinMatchBytes;
    if (reader.position_bits() > 8 * size_bytes) {
      throw Damage("its payload ends before its content is complete");
    }
  }
  require_padding(reader, 8 * size_bytes);
  return sums;
}

}  // namespace huff::native
