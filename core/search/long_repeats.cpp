#include "search/long_repeats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace huff::native {
namespace {

// The hash takes a word from every so many bytes. With fewer words, those of a log would mostly be
// the same everywhere.
constexpr std::size_t kHashStepBytes = 62;

}  // namespace

LongRepeats::LongRepeats(Workspace& workspace, Bytes content)
    : content_(content),
      index_bits_(std::bit_width(2 * content.size() / kLengthBytes | 1)),
      positions_(workspace, std::size_t{1} << index_bits_) {
  std::fill_n(positions_.data(), std::size_t{1} << index_bits_, UINT32_MAX);
}

std::size_t LongRepeats::offset_at(std::size_t place, std::size_t source_end) {
  if (place + 2 * kLengthBytes > content_.size()) {
    return 0;
  }
  for (; indexed_to_ < source_end; indexed_to_ += kLengthBytes) {
    entry_for(indexed_to_) = indexed_to_;
  }
  for (std::size_t at = place; at < place + kLengthBytes; ++at) {
    const std::size_t source = entry_for(at);
    // The first comparison spares nearly all calls.
    if (source < at &&
        read_little_endian(&content_[source], 4) == read_little_endian(&content_[at], 4) &&
        std::memcmp(&content_[source], &content_[at], kLengthBytes) == 0) {
      return at - source;
    }
  }
  return 0;
}

std::uint32_t& LongRepeats::entry_for(std::size_t position) const {
  std::uint64_t hash = 0;
  for (std::size_t i = 0; i + sizeof hash <= kLengthBytes; i += kHashStepBytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, &content_[position + i], sizeof word);
    hash = std::rotl(hash, 7) + word;
  }
  return positions_[(hash ^ hash >> 32) * 0x9E3779B97F4A7C15 >> (64 - index_bits_)];
}

}  // namespace huff::native
