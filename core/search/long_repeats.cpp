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

kernels::Match LongRepeats::tail_of(std::size_t from, std::size_t to) {
  // A search parses a shorter or nearer repeat better, together with what is around it.
  constexpr std::size_t kMinTailBytes = 8192;
  const std::size_t place = to - 2 * length_bytes_;
  const std::size_t offset = to - from >= kMinTailBytes ? offset_at(place, place) : 0;
  if (offset <= 2 * length_bytes_) {
    return {};
  }
  const std::size_t start =
      kernels::active().matches->match_start(content_.data(), to, offset, from);
  return to - start < kMinTailBytes
             ? kernels::Match{}
             : kernels::Match{static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(to),
                              static_cast<std::uint32_t>(offset)};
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
