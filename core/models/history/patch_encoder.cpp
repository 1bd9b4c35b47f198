#include <algorithm>
#include <array>

#include "entropy/golomb.hpp"
#include "models/history/patch_block.hpp"
#include "models/inner_blocks.hpp"
#include "models/numbers/model.hpp"
#include "models/segment_encoder.hpp"

namespace huff::native {
namespace {

// Each block but the last has kMaxPatchMatches, which bounds the number of their headers.
static_assert(kSegmentSlackBytes >=
              (kMaxLargeSegmentBytes / kMinPatchMatchBytes / kMaxPatchMatches + 1) *
                  kLargeBlockHeaderBytes);

// A match has another before it, if only the empty first one.
std::size_t literals_before(const PatchMatch& match) { return match.start - (&match)[-1].end(); }

struct Patch {
  Patch(const SegmentJob& job, std::span<const PatchMatch> all, std::size_t end)
      : matches(all.subspan(1)),
        content_bytes(end - all.front().end()),
        buffer(job.workspace, content_bytes) {
    Byte* next = buffer.data();
    for (const PatchMatch& match : matches) {
      const std::size_t count = literals_before(match);
      const Byte* const first = &job.content[match.start - count];
      if (count <= kUsualLiterals && match.start + kUsualLiterals <= end) {
        std::memcpy(next, first, kUsualLiterals);
      } else {
        std::memcpy(next, first, count);
      }
      next += count;
    }
    const Bytes last = job.content.first(end).subspan(all.back().end());
    literals = {buffer.data(), std::copy(last.begin(), last.end(), next)};
  }

  std::span<const PatchMatch> matches;
  std::size_t content_bytes;
  Buffer buffer;
  Bytes literals;
};

// Most lengths are far below their mean, so the best order is too.
unsigned order_for(std::size_t sum, std::size_t count) {
  return std::min<unsigned>(
      std::bit_width(static_cast<std::uint32_t>(sum) / static_cast<std::uint32_t>(count + 1) / 4),
      7);
}

// Writes four codes at a time.
BitCursor put_literals(Bytes literals, const LiteralCode& code, BitCursor bits) {
  std::size_t i = 0;
  for (; i + 4 <= literals.size(); i += 4) {
    std::uint64_t codes = 0;
    unsigned size_bits = 0;
    for (const Byte literal : literals.subspan(i, 4)) {
      codes |= std::uint64_t{code.codes[literal]} << size_bits;
      size_bits += code.lengths_bits[literal];
    }
    bits.put(codes, size_bits);
  }
  for (const Byte literal : literals.subspan(i)) {
    bits.put(code.codes[literal], code.lengths_bits[literal]);
  }
  return bits;
}

// `out` holds short_patch_bound() bytes. Returns the payload's size.
std::size_t write_short(const Patch& patch, const LiteralCode& code, const ValueBits& sizes_bits,
                        Byte* out) {
  BitCursor bits{reinterpret_cast<std::byte*>(out)};
  const auto position_bits = [&] {
    return 8 * static_cast<std::size_t>(reinterpret_cast<Byte*>(bits.next) - out) +
           bits.pending_bits;
  };
  const Bytes first_half = patch.literals.first(patch.literals.size() / 2);
  put_golomb(patch.literals.size(), kLiteralCountOrder, bits);
  const std::size_t field_at_bits = position_bits();
  bits.put(0, half_size_bits(first_half.size()));
  const std::size_t start_bits = position_bits();
  bits = put_literals(first_half, code, bits);
  const std::uint64_t half_bits = position_bits() - start_bits;
  bits = put_literals(patch.literals.subspan(first_half.size()), code, bits);

  const std::size_t count = patch.matches.size();
  const unsigned literal_order = order_for(patch.literals.size(), count);
  const unsigned match_order = order_for(patch.content_bytes - patch.literals.size(), count);
  bits.put(literal_order | match_order << kOrderBits, 2 * kOrderBits);
  for (const PatchMatch& match : patch.matches) {
    put_golomb(literals_before(match), literal_order, bits);
    put_golomb(match.size_bytes() - kMinPatchMatchBytes, match_order, bits);
    const auto kind = static_cast<std::size_t>(match.kind);
    bits.put(kKindCodes[kind].bits | std::uint64_t{match.value} << kKindCodes[kind].length_bits,
             kKindCodes[kind].length_bits + sizes_bits[kind]);
  }
  bits.pad();
  write_little_endian(load_word(out) | half_bits << field_at_bits, kernels::kWordBytes, out);
  return reinterpret_cast<Byte*>(bits.next) - out;
}

std::size_t short_patch_bound(const Patch& patch) {
  constexpr std::size_t kMaxMatchBytes = 16;
  return 2 * patch.literals.size() + kMaxMatchBytes * (patch.matches.size() + 1);
}

// Writes a column of `number_of` each match that `has` one.
template <typename Has, typename NumberOf>
void write_numbers(const Patch& patch, Has has, NumberOf number_of, PayloadWriter& out) {
  ColumnBuffer column(out.workspace(), patch.matches.size(), sizeof(std::uint32_t));
  column.count = 0;
  for (const PatchMatch& match : patch.matches) {
    write_little_endian(number_of(match), 4, column.data + column.size_bytes());
    column.count += has(match) ? 1 : 0;
  }
  if (column.count != 0) {
    write_column(column, kPatchModelLimit, out);
  }
}

void write_long(const Patch& patch, int literal_level, Element element, PayloadWriter& out) {
  const std::size_t count = patch.matches.size();
  const Buffer kinds(out.workspace(), count);
  for (std::size_t i = 0; i < count; ++i) {
    kinds.data()[i] = static_cast<Byte>(patch.matches[i].kind);
  }
  out.put(count - 1, 2);
  write_plane({kinds.data(), count}, out);
  const auto always = [](const PatchMatch& /*match*/) { return true; };
  write_numbers(patch, always, literals_before, out);
  write_numbers(
      patch, always,
      [](const PatchMatch& match) { return match.size_bytes() - kMinPatchMatchBytes; }, out);
  for (const SourceKind kind :
       {SourceKind::near_last, SourceKind::near_other, SourceKind::back, SourceKind::place}) {
    write_numbers(
        patch, [&](const PatchMatch& match) { return match.kind == kind; },
        [](const PatchMatch& match) { return match.value; }, out);
  }
  write_inner_blocks({out.workspace(), patch.literals, literal_level, element, Nesting::inner},
                     out);
}

}  // namespace

void write_patch(const Contest& job, std::span<const PatchMatch> matches, std::size_t end,
                 int literal_level) {
  const History& history = *job.history;
  // With more matches, a long patch is always smaller.
  constexpr std::size_t kMaxShortMatches = 512;
  // A short patch of up to this size stays, as the tables of a long one could not pay.
  const std::size_t kept_short_bytes = history.literal_code().is_trained ? 1024 : 128;

  const Patch patch(job, matches, end);
  Block best{BlockType::stored, patch.content_bytes, patch.content_bytes};
  const auto offer = [&](BlockType type, const Byte* payload, std::size_t size_bytes) {
    if (size_bytes < best.payload_bytes) {
      best = {type, best.content_bytes, size_bytes};
      std::memcpy(job.blocks.payload(), payload, size_bytes);
    }
  };
  if (patch.matches.size() <= kMaxShortMatches && patch.literals.size() <= kMaxShortLiterals &&
      patch.content_bytes <= kMaxSegmentBytes) {
    const Buffer payload(job.workspace, short_patch_bound(patch));
    offer(BlockType::short_patch, payload.data(),
          write_short(patch, history.literal_code(),
                      value_bits(history.bytes().size(), job.content.size()), payload.data()));
  }
  if (best.payload_bytes > kept_short_bytes && !patch.matches.empty()) {
    const std::size_t capacity_bytes = best.content_bytes + kSegmentSlackBytes;
    const Buffer payload(job.workspace, capacity_bytes);
    PayloadWriter out(job.workspace, {payload.data(), capacity_bytes});
    write_long(patch, literal_level, job.element, out);
    offer(BlockType::patch, payload.data(), out.size_bytes());
  }
  if (best.type == BlockType::stored) {
    std::memcpy(job.blocks.payload(), job.blocks.rest().data(), best.content_bytes);
  }
  job.blocks.add(best);
}

}  // namespace huff::native
