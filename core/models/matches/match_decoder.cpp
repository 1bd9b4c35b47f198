#include "models/matches/match_decoder.hpp"

#include <algorithm>
#include <cstring>

#include "entropy/byte_plane.hpp"
#include "models/matches/few_matches.hpp"

namespace huff::native {
namespace {

// `next_byte` gives the number's bytes: seven bits each, the lowest first, and a top bit for more.
template <typename NextByte>
std::size_t read_number(NextByte next_byte) {
  std::size_t value = 0;
  for (std::size_t i = 0; i < kMaxNumberBytes; ++i) {
    const Byte byte = next_byte();
    value |= std::size_t{byte & 0x7FU} << 7 * i;
    if (byte < 0x80) {
      return value;
    }
  }
  throw Damage("it has a number of more than three bytes");
}

std::size_t read_count(PayloadReader& payload, std::size_t most, const char* complaint) {
  const std::size_t count = read_number([&] { return *payload.take(1); });
  if (count > most) {
    throw Damage(complaint);
  }
  return count;
}

// An empty plane takes no bytes.
void take_plane(PayloadReader& payload, std::size_t count, Byte* out) {
  if (count != 0) {
    read_plane(payload, count, out);
  }
}

kernels::PlaneSum read_lengths(PayloadReader& payload, std::size_t count, Lengths& lengths) {
  take_plane(payload, count, lengths.plane.data());
  std::memset(&lengths.plane[count], 0, kernels::kStride);
  return kernels::active().matches->sum_lengths(lengths.plane.data(), count);
}

// Takes `count` numbers from the front of `bytes`, and returns their sum.
std::uint64_t read_longs(Bytes& bytes, std::size_t count, Lengths& lengths) {
  std::uint64_t sum = 0;
  const Byte* next = bytes.data();
  const Byte* const end = next + bytes.size();
  for (std::size_t i = 0; i < count; ++i) {
    sum += lengths.longs[i] = read_number([&] {
      if (next == end) {
        throw Damage("it lists fewer long lengths than it has");
      }
      return *next++;
    });
  }
  bytes = {next, end};
  return sum;
}

LengthSums read_both_lengths(PayloadReader& payload, std::size_t count, MatchPlanes& planes) {
  const kernels::PlaneSum literals = read_lengths(payload, count, planes.literal_lengths);
  const kernels::PlaneSum matches = read_lengths(payload, count, planes.match_lengths);
  const std::size_t long_count = literals.long_count + matches.long_count;
  if (long_count > kMaxLongLengths) {
    throw Damage("its lengths add up to more than a segment");
  }
  Bytes longs(planes.long_bytes.data(), read_count(payload, kMaxNumberBytes * long_count,
                                                   "it lists more long lengths than it has"));
  take_plane(payload, longs.size(), planes.long_bytes.data());
  LengthSums sums{literals.sum, matches.sum};
  sums.literals += read_longs(longs, literals.long_count, planes.literal_lengths);
  sums.matches += read_longs(longs, matches.long_count, planes.match_lengths);
  if (!longs.empty()) {
    throw Damage("it lists more long lengths than it has");
  }
  return sums;
}

void read_offsets(PayloadReader& payload, std::size_t count, MatchPlanes& planes) {
  Byte* const codes = planes.offset_codes.data();
  take_plane(payload, count, codes);
  const auto& values = kernels::active().lengths->of_32;
  const std::size_t size_bits = values.count_low_bits(codes, count, kOffsetCoding);
  if (size_bits == kernels::kBadLengthCode) {
    throw Damage("it has an offset of more than 32 bits");
  }
  values.join(codes, count, kOffsetCoding, payload.take_bits(size_bits), planes.offsets());
}

}  // namespace

void read_matches(PayloadReader& payload, const BlockTarget& target) {
  const auto& [block, segment, start_bytes, history] = target;
  const Scratch<MatchPlanes> memory(payload.workspace());
  MatchPlanes& planes = *memory;
  planes.clear_recent_offsets();
  const bool are_few = block.type == BlockType::few_matches;
  const std::size_t count = read_count(payload, are_few ? kMaxFewMatches : kMaxBlockMatches,
                                       "it has more matches than its type allows");
  const std::size_t literals =
      read_count(payload, kChunkBytes, "it has more literals than a plane holds");
  take_plane(payload, literals, planes.literals.data());
  // Wide copies take these along, and must not take what another stream left here.
  std::memset(&planes.literals[literals], 0, kernels::kSlackBytes);
  const LengthSums sums = are_few ? read_few_matches(payload, count, start_bytes, planes)
                                  : read_both_lengths(payload, count, planes);
  if (!are_few) {
    read_offsets(payload, count, planes);
  }

  // With these two checks, the copies need one only for each offset.
  if (sums.matches + count * kernels::kMinMatchBytes + literals != block.content_bytes) {
    throw Damage("its matches and literals do not add up to its size");
  }
  if (sums.literals > literals) {
    throw Damage("its matches call for more literals than it has");
  }

  const kernels::MatchKernels& cpu = *kernels::active().matches;
  cpu.resolve_offsets(planes.offsets(), count);
  kernels::CopyCursor cursor{
      .literals = planes.literals.data(),
      .literal_lengths = planes.literal_lengths.plane.data(),
      .match_lengths = planes.match_lengths.plane.data(),
      .long_literal_lengths = planes.literal_lengths.longs.data(),
      .long_match_lengths = planes.match_lengths.longs.data(),
      .out = &segment[start_bytes],
      .window = segment.data(),
      .limit = segment.data() + segment.size(),
      .mean_match_bytes = (block.content_bytes - literals) / std::max<std::size_t>(count, 1)};
  if (!cpu.copy_matches(planes.offsets(), count, cursor)) {
    throw Damage("it has a match whose source lies before its segment, or is not known yet");
  }
  std::copy<const Byte*>(cursor.literals, &planes.literals[literals], cursor.out);
}

}  // namespace huff::native
