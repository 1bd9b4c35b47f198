#include "search/long_repeats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace huff::native {
namespace {

// The hash takes so many words. With fewer, those of a log would mostly be the same everywhere.
constexpr std::size_t kHashedWords = 9;

}  // namespace

LongRepeats::LongRepeats(Workspace& workspace, Bytes content, std::size_t length_bytes)
    : content_(content),
      length_bytes_(length_bytes),
      index_bits_(std::bit_width(2 * content.size() / length_bytes | 1)),
      positions_(workspace, std::size_t{1} << index_bits_) {
  std::fill_n(positions_.data(), std::size_t{1} << index_bits_, UINT32_MAX);
}

std::size_t LongRepeats::offset_at(std::size_t place, std::size_t source_end) {
  if (place + 2 * length_bytes_ > content_.size()) {
    return 0;
  }
  for (; indexed_to_ < source_end; indexed_to_ += length_bytes_) {
    entry_for(indexed_to_) = indexed_to_;
  }
  for (std::size_t at = place; at < place + length_bytes_; ++at) {
    const std::size_t source = entry_for(at);
    // The first comparison spares nearly all calls.
    if (source < at &&
        read_little_endian(&content_[source], 4) == read_little_endian(&content_[at], 4) &&
        std::memcmp(&content_[source], &content_[at], length_bytes_) == 0) {
      return at - source;
    }
  }
  return 0;
}

Finder::Known LongRepeats::at_ends(std::size_t from, std::size_t to, bool looks_for_new) {
  // A search parses a shorter or nearer repeat better, together with what is around it.
  constexpr std::size_t kMinTailBytes = 8192;
  const kernels::MatchKernels& cpu = *kernels::active().matches;
  const Byte* const bytes = content_.data();
  Finder::Known known{.head_end = from, .head_offset = last_offset_, .tail_start = to};
  if (last_offset_ != 0 && last_to_ == from) {
    const std::size_t length =
        cpu.equal_bytes(bytes + from, bytes + from - last_offset_, to - from);
    known.head_end += length >= kernels::kMinMatchBytes ? length : 0;
  }
  if (looks_for_new && to - known.head_end >= kMinTailBytes) {
    const std::size_t place = to - 2 * length_bytes_;
    if (const std::size_t offset = offset_at(place, place); offset > 2 * length_bytes_) {
      const std::size_t start = cpu.match_start(bytes, to, offset, known.head_end);
      if (to - start >= kMinTailBytes) {
        known.tail_start = start;
        known.tail_offset = offset;
      }
    }
  }
  last_offset_ = known.head_end == to ? last_offset_ : known.tail_offset;
  last_to_ = to;
  return known;
}

std::uint32_t& LongRepeats::entry_for(std::size_t position) const {
  std::uint64_t hash = 0;
  const std::size_t step_bytes = (length_bytes_ - 2 * sizeof hash) / (kHashedWords - 1);
  for (std::size_t i = 0; i < kHashedWords; ++i) {
    hash = std::rotl(hash, 7) + load_word(&content_[position + i * step_bytes]);
  }
  return positions_[hash_of(hash ^ hash >> 32, index_bits_)];
}

}  // namespace huff::native
