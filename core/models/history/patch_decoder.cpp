// Both types of patch give their literals first. One loop then takes match after match from the
// type's own reader, checks it, and copies its literals and its source.
#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "entropy/golomb.hpp"
#include "models/history/patch_block.hpp"
#include "models/inner_blocks.hpp"
#include "models/numbers/model.hpp"

namespace huff::native {
namespace {

// A copy of this size spares most matches a loop, where both sides have the bytes.
constexpr std::size_t kUsualMatchBytes = 64;

// As a payload gives it, unchecked but for its kind.
struct CodedMatch {
  std::size_t literal_bytes;
  std::size_t size_bytes;
  Byte kind;
  std::uint32_t value;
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

// Writes the content. `literals` lie in a Buffer, and are no more than the content.
template <typename NextMatch>
[[gnu::always_inline]] inline void apply(std::span<Byte> literals, NextMatch next_match,
                                         Bytes history, const BlockTarget& target) {
  Byte* const segment = target.segment.data();
  const std::size_t segment_bytes = target.segment.size();
  const Byte* next = literals.data();
  Byte* const literals_end = literals.data() + literals.size();
  // Wide copies take these along, and must not take what another stream left here.
  std::memset(literals_end, 0, kUsualLiterals);
  std::size_t position = target.start_bytes;
  Trails trails = Trails::at(position);
  for (std::size_t left_bytes = target.block.content_bytes - literals.size(); left_bytes != 0;) {
    const auto [literal_bytes, size_bytes, kind, value] = next_match();
    if (size_bytes > left_bytes || literal_bytes > static_cast<std::size_t>(literals_end - next)) {
      throw Damage("its matches and literals do not add up to its size");
    }
    left_bytes -= size_bytes;
    if (literal_bytes <= kUsualLiterals && position + kUsualLiterals <= segment_bytes) [[likely]] {
      copy_usual<kUsualLiterals>(next, segment + position);
    } else {
      std::memcpy(segment + position, next, literal_bytes);
    }
    next += literal_bytes;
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
    const bool is_own = source >= history.size();
    const std::uint64_t at = source - pick<std::uint64_t>(is_own, history.size(), 0);
    const std::size_t end = pick(is_own, position, history.size());
    if (at >= end) {
      throw Damage("it has a match whose source is not known yet");
    }
    const std::size_t known_bytes = end - at;
    const Byte* const starts[] = {history.data(), segment};
    const Byte* const from = starts[is_own ? 1 : 0] + at;
    if (size_bytes <= kUsualMatchBytes &&
        known_bytes >= pick(is_own, size_bytes, kUsualMatchBytes) &&
        position + kUsualMatchBytes <= segment_bytes) [[likely]] {
      copy_usual<kUsualMatchBytes>(from, segment + position);
    } else if (size_bytes <= known_bytes) {
      std::memcpy(segment + position, from, size_bytes);
    } else if (is_own) {
      copy_exactly(from, known_bytes, size_bytes, segment + position);
    } else {
      throw Damage("it has a match that runs past the end of its dictionary");
    }
    position += size_bytes;
  }
  std::copy<const Byte*>(next, literals_end, segment + position);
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
    require_within(bits, size_bits);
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
  const History& history = target.required_history();
  if (in.left_bytes() > kChunkBytes) {
    throw Damage("it has a short patch of more than 64 KiB");
  }
  // Zeros follow the payload, and more than is read between two checks.
  const std::size_t size_bits = 8 * in.left_bytes();
  BitReader bits(reinterpret_cast<const std::byte*>(in.take_rest()), 0);
  const std::size_t literal_count = get_golomb(bits, kLiteralCountOrder);
  if (literal_count > std::min(kMaxShortLiterals, target.block.content_bytes)) {
    throw Damage("it has more literals than its type or its size allows");
  }
  const Buffer buffer(in.workspace(), literal_count);
  const std::span<Byte> literals(buffer.data(), literal_count);
  const ValueBits sizes_bits = value_bits(history.bytes().size(), target.segment.size());
  const std::array<SourceCode, 8> source_codes = make_source_codes(sizes_bits);
  // One peek mostly holds a whole match.
  const unsigned spare_bits =
      BitReader::kPeekBits - 3 - *std::max_element(sizes_bits.begin(), sizes_bits.end());
  read_literals(bits, size_bits, history.literal_code(), literals);

  const unsigned literal_order = bits.read(kOrderBits);
  const unsigned match_order = bits.read(kOrderBits);
  const auto next_match = [&] {
    require_within(bits, size_bits);
    std::uint64_t next = bits.peek();
    const GolombNumber skipped = golomb_number(next, literal_order);
    bits.skip(skipped.length_bits);
    GolombNumber length = golomb_number(next >>= skipped.length_bits, match_order);
    next >>= length.length_bits;
    if (skipped.length_bits + length.length_bits <= spare_bits) [[likely]] {
      bits.skip(length.length_bits);
    } else {
      length = golomb_number(bits.peek(), match_order);
      bits.skip(length.length_bits);
      next = bits.peek();
    }
    const SourceCode& source = source_codes[next % source_codes.size()];
    bits.skip(source.length_bits);
    return CodedMatch{skipped.value, length.value + kMinPatchMatchBytes, source.kind,
                      static_cast<std::uint32_t>(next >> source.kind_bits) & source.value_mask};
  };
  apply(literals, next_match, history.bytes(), target);
  require_within(bits, size_bits);
  require_padding(bits, size_bits);
}

void read_patch(PayloadReader& in, const BlockTarget& target) {
  const Bytes history = target.required_history().bytes();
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

  // The columns are read in the order in which they lie, as each may write past its end.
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

  const std::uint64_t match_bytes = std::accumulate(match_lengths, match_lengths + count,
                                                    std::uint64_t{count * kMinPatchMatchBytes});
  if (match_bytes > content_bytes) {
    throw Damage("its matches and literals do not add up to its size");
  }
  const Buffer buffer(workspace, content_bytes - match_bytes);
  const std::span<Byte> literals(buffer.data(), content_bytes - match_bytes);
  read_inner_blocks(in, literals, Nesting::inner);
  // The matches fill what the literals leave, so exactly `count` are asked for.
  const auto next_match = [&, i = std::size_t{0}]() mutable {
    const Byte kind = kinds.data()[i];
    const CodedMatch match{literal_lengths[i], match_lengths[i] + kMinPatchMatchBytes, kind,
                           *by_kind[kind]++};
    ++i;
    return match;
  };
  apply(literals, next_match, history, target);
}

}  // namespace huff::native
