#include "huffman/histogram.hpp"

#include <algorithm>
#include <limits>

#include "kernels/kernels.hpp"

namespace huff {

Histogram count_bytes(std::span<const std::byte> chunk) {
  using kernels::kWordBytes;
  // A lane counts one byte of each word, in 16 bits.
  constexpr std::size_t kMaxWords = std::numeric_limits<std::uint16_t>::max();
  Histogram histogram{};
  while (chunk.size() >= kWordBytes) {
    const std::size_t words = std::min(chunk.size() / kWordBytes, kMaxWords);
    std::array<kernels::Counts, kWordBytes> lanes;
    kernels::active().count_lanes(reinterpret_cast<const kernels::Byte*>(chunk.data()), words,
                                  lanes.data());
    for (const kernels::Counts& lane : lanes) {
      for (std::size_t value = 0; value < histogram.size(); ++value) {
        histogram[value] += lane.of[value];
      }
    }
    chunk = chunk.subspan(words * kWordBytes);
  }
  for (const std::byte byte : chunk) {
    ++histogram[std::to_integer<std::size_t>(byte)];
  }
  return histogram;
}

}  // namespace huff
