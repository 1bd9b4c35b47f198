// Both kinds of patch are first read into lists, whose sums are checked. One loop then copies
// literals and matches in turn, and checks each source.
#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "entropy/golomb.hpp"
#include "models/history/inner_blocks.hpp"
#include "models/history/patch_block.hpp"
#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

// A copy of this size spares most matches a loop, where both sides have the bytes.
constexpr std::size_t kUsualMatchBytes = 64;

// A block's matches, field by field. Their lengths and the literals add up to the block's size.
struct Lists {
  std::size_t count;
  const std::uint32_t* literal_lengths;
  const std::uint32_t* match_lengths;  // Less kMinPatchMatchBytes.
  const Byte* kinds;
  const std::uint32_t* values;
  std::span<Byte> literals;  // In a Buffer.
};

// Goes on byte for byte where the source overlaps the match.
void copy_exactly(const Byte* from, std::size_t known_bytes, std::size_t size_bytes, Byte* out) {
  for (std::size_t done = 0; done < size_bytes;) {
    const std::size_t step = std::min(known_bytes + done, size_bytes - done);
    std::memcpy(out + done, from, step);
    done += step;
  }
}

// Reads all before it writes, so the two may overlap.
template <std::size_t kBytes>
void copy_usual(const Byte* from, Byte* to) {
  using Part = Byte __attribute__((vector_size(16)));
  Part part;
  std::memcpy(&part, from, sizeof part);
  if constexpr (kBytes > sizeof part) {
    copy_usual<kBytes - sizeof part>(from + sizeof part, to + sizeof part);
  }
  std::memcpy(to, &part, sizeof part);
}

void apply(const Lists& lists, const BlockTarget& target) {
  const Bytes history = target.history->bytes();
  Byte* const segment = target.segment.data();
  const std::size_t segment_bytes = target.segment.size();
  // Wide copies take these along, and must not take what another stream left here.
  std::memset(lists.literals.data() + lists.literals.size(), 0, kUsualLiterals);
  const Byte* literals = lists.literals.data();
  std::size_t position = target.start_bytes;
  Trails trails = Trails::at(position);
  const Byte* const starts[] = {history.data(), segment};
  for (std::size_t i = 0, count = lists.count; i < count; ++i) {
    const std::size_t literal_bytes = lists.literal_lengths[i];
    const std::size_t size_bytes = lists.match_lengths[i] + kMinPatchMatchBytes;
    const std::uint32_t value = lists.values[i];
    const Byte kind = lists.kinds[i];
    if (literal_bytes <= kUsualLiterals && position + kUsualLiterals <= segment_bytes) [[likely]] {
      copy_usual<kUsualLiterals>(literals, segment + position);
    } else {
      std::memcpy(segment + position, literals, literal_bytes);
    }
    literals += literal_bytes;
    position += literal_bytes;

    const std::uint64_t sources[] = {trails.last.along(position),
                                     trails.other.along(position),
                                     trails.last.place + unfolded(value),
                                     trails.other.place + unfolded(value),
                                     std::uint64_t{history.size()} + position - 1 - value,
                                     value};
    const std::uint64_t source = sources[kind];
    trails =
        trails.after(static_cast<SourceKind>(kind), {source + size_bytes, position + size_bytes});
    // A source lies in the dictionary or in the segment so far, and `known_bytes` follow it there.
    const std::uint64_t is_own = source >= history.size();
    const std::uint64_t at = source - (history.size() & -is_own);
    const std::uint64_t end = pick(is_own != 0, position, history.size());
    if (at >= end) {
      throw Damage("it has a match whose source is not known yet");
    }
    const std::size_t known_bytes = end - at;
    const Byte* const from = starts[is_own] + at;
    if ((size_bytes <= std::min(known_bytes, kUsualMatchBytes)) &
        (position + kUsualMatchBytes <= segment_bytes) &
        (is_own | (known_bytes >= kUsualMatchBytes))) [[likely]] {
      copy_usual<kUsualMatchBytes>(from, segment + position);
    } else if (size_bytes <= known_bytes) {
      std::memcpy(segment + position, from, size_bytes);
    } else if (is_own != 0) {
      copy_exactly(from, known_bytes, size_bytes, segment + position);
    } else {
      throw Damage("it has a match that runs past the end of its dictionary");
    }
    position += size_bytes;
  }
  std::copy<const Byte*>(literals, lists.literals.data() + lists.literals.size(),
                         segment + position);
}

struct SourceCode {
  Byte kind;
  Byte kind_bits;
  Byte length_bits;  // With the value.
  std::uint32_t value_mask;
};

// By the next three bits.
std::array<SourceCode, 8> make_source_codes(const ValueBits& sizes_bits) {
  std::array<SourceCode, 8> codes;
  for (Byte kind = 0; kind < kSourceKinds; ++kind) {
    const KindCode code = kKindCodes[kind];
    codes[code.bits] = codes[(code.bits | 1U << code.length_bits) % 8] = {
        kind, code.length_bits, static_cast<Byte>(code.length_bits + sizes_bits[kind]),
        static_cast<std::uint32_t>((std::uint64_t{1} << sizes_bits[kind]) - 1)};
  }
  return codes;
}

void require_within(const BitReader& bits, std::size_t size_bits) {
  if (bits.position_bits() > size_bits) {
    throw Damage("its payload ends before its content is complete");
  }
}

// The two halves of the literals are read side by side, as each code must wait for the one before.
void read_literals(BitReader& bits, std::size_t size_bits, const LiteralCode& code,
                   std::span<Byte> literals) {
  const std::size_t half = literals.size() / 2;
  const std::size_t half_bits = bits.read(half_size_bits(half));
  BitReader first = bits;
  bits.skip(half_bits);
  const std::size_t middle_bits = bits.position_bits();
  const auto get = [&](BitReader& reader, std::uint64_t& next, Byte& out) {
    const LiteralCode::Entry entry = code.by_next_bits[next % code.by_next_bits.size()];
    out = entry.value;
    next >>= entry.length_bits;
    reader.skip(entry.length_bits);
  };
  constexpr std::size_t kPerPeek = BitReader::kPeekBits / LiteralCode::kMaxBits;
  for (std::size_t done = 0; done < half;) {
    require_within(first, size_bits);
    require_within(bits, size_bits);
    std::uint64_t next[] = {first.peek(), bits.peek()};
    const auto get_both = [&] {
      get(first, next[0], literals[done]);
      get(bits, next[1], literals[half + done++]);
    };
    if (done + kPerPeek <= half) {
      for (std::size_t i = 0; i < kPerPeek; ++i) {
        get_both();
      }
    } else {
      while (done < half) {
        get_both();
      }
    }
  }
  if (literals.size() % 2 != 0) {
    std::uint64_t next = bits.peek();
    get(bits, next, literals.back());
  }
  require_within(bits, size_bits);
  if (first.position_bits() != middle_bits) {
    throw Damage("the first half of its literals has another size than it says");
  }
}

}  // namespace

void read_short_patch(PayloadReader& in, const BlockTarget& target) {
  struct Memory {
    std::array<std::uint32_t, kMaxShortMatches> literal_lengths, match_lengths, values;
    std::array<Byte, kMaxShortMatches> kinds;
    std::array<Byte, kMaxShortLiterals> literals;
  };
  const History& history = target.required_history();
  const Scratch<Memory> memory(in.workspace());
  Memory& lists = *memory;
  const ValueBits sizes_bits = value_bits(history.bytes().size(), target.segment.size());
  const std::array<SourceCode, 8> source_codes = make_source_codes(sizes_bits);
  const unsigned spare_bits =
      BitReader::kPeekBits - 3 - *std::max_element(sizes_bits.begin(), sizes_bits.end());
  // The payload has slack for more than is read between two checks.
  const std::size_t size_bits = 8 * in.left_bytes();
  const auto* const stream = reinterpret_cast<const std::byte*>(in.take_rest());
  BitReader bits(stream, 0);
  const unsigned literal_order = bits.read(kOrderBits);
  const unsigned match_order = bits.read(kOrderBits);

  std::size_t count = 0;
  std::size_t literal_count = 0;
  std::size_t position = target.start_bytes;
  const std::size_t end = position + target.block.content_bytes;
  while (position < end) {
    require_within(bits, size_bits);
    std::uint64_t next = bits.peek();
    const GolombNumber literals = golomb_number(next, literal_order);
    bits.skip(literals.length_bits);
    literal_count += literals.value;
    position += literals.value;
    if (position >= end || count == kMaxShortMatches) {
      break;
    }
    // One peek mostly holds a whole match.
    GolombNumber length = golomb_number(next >>= literals.length_bits, match_order);
    next >>= length.length_bits;
    if (literals.length_bits + length.length_bits > spare_bits) [[unlikely]] {
      length = golomb_number(bits.peek(), match_order);
      next = BitReader(stream, bits.position_bits() + length.length_bits).peek();
    }
    const SourceCode& source = source_codes[next % source_codes.size()];
    bits.skip(length.length_bits + source.length_bits);
    lists.literal_lengths[count] = literals.value;
    lists.match_lengths[count] = length.value;
    lists.kinds[count] = source.kind;
    lists.values[count++] = next >> source.kind_bits & source.value_mask;
    position += length.value + kMinPatchMatchBytes;
  }
  if (position != end || literal_count > kMaxShortLiterals) {
    throw Damage("its matches and literals are too many, or do not add up to its size");
  }
  const std::span<Byte> literals(lists.literals.data(), literal_count);
  read_literals(bits, size_bits, history.literal_code(), literals);
  require_padding(bits, size_bits);
  apply({count, lists.literal_lengths.data(), lists.match_lengths.data(), lists.kinds.data(),
         lists.values.data(), literals},
        target);
}

void read_patch(PayloadReader& in, const BlockTarget& target) {
  (void)target.required_history();
  Workspace& workspace = in.workspace();
  const std::size_t content_bytes = target.block.content_bytes;
  const std::size_t count = read_little_endian(in.take(2), 2) + 1;
  if (count > std::min(kMaxPatchMatches, content_bytes / kMinPatchMatchBytes)) {
    throw Damage("it has more matches than its type or its size allows");
  }
  const Buffer kinds(workspace, count);
  read_plane(in, count, kinds.data());
  if (*std::max_element(kinds.data(), kinds.data() + count) >= kSourceKinds) {
    throw Damage("it has a source of no known kind");
  }

  // The columns lie one after the other, as each may spoil what follows it.
  const Scratch<std::uint32_t> numbers(workspace, 3 * count + kSourceKinds * kernels::kSlackBytes);
  std::uint32_t* unused = numbers.data();
  const auto read_numbers = [&](std::size_t size) {
    if (size != 0) {
      read_column(in, {workspace, reinterpret_cast<Byte*>(unused), size, 4}, kPatchModelLimit);
    }
    return std::exchange(unused, unused + round_up_to_stride(size));
  };
  const std::uint32_t* const literal_lengths = read_numbers(count);
  const std::uint32_t* const match_lengths = read_numbers(count);
  // The first two kinds have no value, and ignore what they get.
  std::array<const std::uint32_t*, kSourceKinds> by_kind = {match_lengths, match_lengths};
  for (Byte kind = 2; kind < kSourceKinds; ++kind) {
    by_kind[kind] = read_numbers(std::count(kinds.data(), kinds.data() + count, kind));
  }
  const Scratch<std::uint32_t> values(workspace, count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = *by_kind[kinds.data()[i]]++;
  }

  const auto sum = [&](const std::uint32_t* first) {
    return std::accumulate(first, first + count, std::uint64_t{0});
  };
  const std::uint64_t match_bytes = sum(match_lengths) + count * kMinPatchMatchBytes;
  if (sum(literal_lengths) + match_bytes > content_bytes) {
    throw Damage("its matches and literals do not add up to its size");
  }
  const Buffer buffer(workspace, content_bytes - match_bytes);
  const std::span<Byte> literals(buffer.data(), content_bytes - match_bytes);
  read_inner_blocks(in, literals);
  apply({count, literal_lengths, match_lengths, kinds.data(), values.data(), literals}, target);
}

}  // namespace huff::native
