#include "models/matches/match_encoder.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "entropy/byte_plane.hpp"
#include "entropy/plane_encoder.hpp"
#include "models/matches/few_matches.hpp"

namespace huff::native {
namespace {

static_assert(kMatchSlackBytes > 2 * kMaxNumberBytes + kPlaneSlackBytes);

// A block ends once it has this much. Its tables are then paid for, and new ones fit better.
constexpr std::size_t kEnoughMatches = 8192;
constexpr std::size_t kEnoughLiterals = 32768;
static_assert(kEnoughMatches + kernels::kChunkBytes / kernels::kMinMatchBytes <= kMaxBlockMatches);

// Up to here, three code tables cost more than they save.
constexpr std::size_t kTooFewForTables = 256;

// The offsets on their way to the payload.
struct OffsetMemory {
  alignas(64) std::array<std::uint32_t, kMaxBlockMatches + kernels::kSlackBytes> values;
  std::array<Byte, 3 * kMaxBlockMatches + kernels::kSlackBytes> bits;
};
static_assert(sizeof(OffsetMemory::bits) >= kTooFewForTables * kMaxFewMatchBytes + 16);

Byte* write_number(std::size_t value, Byte* out) {
  for (; value >= 0x80; value >>= 7) {
    *out++ = static_cast<Byte>(value | 0x80);
  }
  *out++ = static_cast<Byte>(value);
  return out;
}

void put_number(std::size_t value, PayloadWriter& payload) {
  if (Byte* const out = payload.reserve(kMaxNumberBytes)) {
    payload.advance(write_number(value, out) - out);
  }
}

// An empty plane takes no bytes.
void put_plane(Bytes plane, PayloadWriter& payload) {
  if (!plane.empty()) {
    write_plane(plane, payload);
  }
}

void write_many_matches(MatchPlanes& planes, const MatchCounts& counts, OffsetMemory& offsets,
                        PayloadWriter& payload) {
  put_plane({planes.literal_lengths.plane.data(), counts.matches}, payload);
  put_plane({planes.match_lengths.plane.data(), counts.matches}, payload);
  Byte* end = planes.long_bytes.data();
  for (std::size_t i = 0; i < counts.long_literal_lengths; ++i) {
    end = write_number(planes.literal_lengths.longs[i], end);
  }
  for (std::size_t i = 0; i < counts.long_match_lengths; ++i) {
    end = write_number(planes.match_lengths.longs[i], end);
  }
  put_number(end - planes.long_bytes.data(), payload);
  put_plane({planes.long_bytes.data(), end}, payload);
  const std::size_t size_bits =
      kernels::active().lengths->of_32.split(offsets.values.data(), counts.matches, kOffsetCoding,
                                             planes.offset_codes.data(), offsets.bits.data());
  put_plane({planes.offset_codes.data(), counts.matches}, payload);
  payload.put({offsets.bits.data(), (size_bits + 7) / 8});
}

// What a few hundred of the offsets take on average, times their number.
std::size_t predicted_offset_bytes(const std::uint32_t* offsets, std::size_t count) {
  constexpr std::size_t kSamples = 256;
  constexpr unsigned kRecentBits = 2;
  // A new offset takes its own bits and a few to say how many those are.
  constexpr unsigned kLengthBits = 3;
  const std::size_t step = count / kSamples + 1;
  std::size_t size_bits = 0;
  for (const std::uint32_t* offset = offsets; offset < offsets + count; offset += step) {
    const bool is_recent = *offset == offset[-1] || *offset == offset[-2];
    size_bits += is_recent ? kRecentBits : std::bit_width(*offset) + kLengthBits;
  }
  return size_bits * step / 8;
}

}  // namespace

MatchEncoder::MatchEncoder(Workspace& workspace, Bytes segment)
    : workspace_(workspace), segment_(segment), memory_(workspace) {
  planes_.clear_recent_offsets();
}

bool MatchEncoder::has_room(const kernels::Matches& matches, std::size_t to) const {
  const MatchCounts& counts = block_.counts;
  if (content_bytes() == 0) {
    return true;
  }
  if (counts.matches >= kEnoughMatches || counts.literals >= kEnoughLiterals ||
      to - block_.start > kMaxMatchBlockBytes) {
    return false;
  }
  std::uint32_t match_bytes = 0;
  for (std::size_t i = 0; i < matches.count; ++i) {
    match_bytes += matches.ends[i] - matches.starts[i];
  }
  return counts.literals + (to - block_.end - match_bytes) <= kChunkBytes;
}

void MatchEncoder::add(const kernels::Matches& matches, std::size_t from, std::size_t to) {
  if (content_bytes() == 0) {
    block_ = {.start = from, .end = from, .counts = {}};
  }
  before_last_ = block_;
  MatchCounts& counts = block_.counts;
  kernels::PlaneCursor cursor{
      .literals = &planes_.literals[counts.literals],
      .literal_lengths = &planes_.literal_lengths.plane[counts.matches],
      .match_lengths = &planes_.match_lengths.plane[counts.matches],
      .long_literal_lengths = &planes_.literal_lengths.longs[counts.long_literal_lengths],
      .long_match_lengths = &planes_.match_lengths.longs[counts.long_match_lengths]};
  cpu_.split_matches({segment_.data(), from, to, 0}, matches, block_.last_literals, cursor);
  std::copy_n(matches.offsets, matches.count, planes_.offsets() + counts.matches);

  const std::size_t covered = matches.count != 0 ? matches.ends[matches.count - 1] : from;
  const Byte* const end =
      std::copy(segment_.data() + covered, segment_.data() + to, cursor.literals);
  block_.last_literals = to - covered + (matches.count != 0 ? 0 : block_.last_literals);
  block_.end = to;
  counts.matches += matches.count;
  counts.literals = end - planes_.literals.data();
  counts.long_literal_lengths = cursor.long_literal_lengths - planes_.literal_lengths.longs.data();
  counts.long_match_lengths = cursor.long_match_lengths - planes_.match_lengths.longs.data();
}

bool MatchEncoder::last_seems_below(std::size_t size_bytes) const {
  // Hardly any match takes more. That settles most chunks without a look at their planes.
  constexpr std::size_t kMostBytesPerMatch = 4;
  const MatchCounts& first = before_last_.counts;
  const std::size_t matches = block_.counts.matches - first.matches;
  const std::size_t literals = block_.counts.literals - first.literals;
  if (literals + kMostBytesPerMatch * matches < size_bytes) {
    return true;
  }
  return predicted_bytes({&planes_.literals[first.literals], literals}) +
             predicted_bytes({&planes_.literal_lengths.plane[first.matches], matches}) +
             predicted_bytes({&planes_.match_lengths.plane[first.matches], matches}) +
             predicted_offset_bytes(planes_.offsets() + first.matches, matches) <
         size_bytes;
}

std::size_t MatchEncoder::measure_last() {
  const Buffer out(workspace_, content_bytes() + kMatchSlackBytes);
  const std::size_t with_bytes = write(out.data()).payload_bytes;
  std::swap(block_, before_last_);
  const std::size_t without_bytes = content_bytes() != 0 ? write(out.data()).payload_bytes : 0;
  std::swap(block_, before_last_);
  return with_bytes - std::min(with_bytes, without_bytes);
}

Block MatchEncoder::write(Byte* out) {
  const std::size_t block_bytes = content_bytes();
  const MatchCounts& counts = block_.counts;
  const Scratch<OffsetMemory> memory(workspace_);
  OffsetMemory& offsets = *memory;
  cpu_.name_offsets(planes_.offsets(), counts.matches, offsets.values.data());

  PayloadWriter payload(workspace_, {out, block_bytes + kMatchSlackBytes});
  put_number(counts.matches, payload);
  put_number(counts.literals, payload);
  put_plane({planes_.literals.data(), counts.literals}, payload);
  const bool are_few = counts.matches <= kTooFewForTables;
  if (are_few) {
    Byte* const bits = offsets.bits.data();
    payload.put({bits, write_few_matches(planes_, offsets.values.data(), counts.matches,
                                         block_.start, bits)});
  } else {
    write_many_matches(planes_, counts, offsets, payload);
  }
  return Block{are_few ? BlockType::few_matches : BlockType::matches, block_bytes,
               payload.size_bytes()};
}

}  // namespace huff::native
