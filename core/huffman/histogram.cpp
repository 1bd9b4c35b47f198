#include "huffman/histogram.hpp"

namespace huff {

Histogram count_bytes(std::span<const std::byte> chunk) {
  std::array<Histogram, 4> lanes{};
  std::size_t i = 0;
  for (; i + 4 <= chunk.size(); i += 4) {
    for (std::size_t lane = 0; lane < 4; ++lane) {
      ++lanes[lane][static_cast<std::uint8_t>(chunk[i + lane])];
    }
  }
  for (; i < chunk.size(); ++i) {
    ++lanes[0][static_cast<std::uint8_t>(chunk[i])];
  }
  for (std::size_t value = 0; value < 256; ++value) {
    lanes[0][value] += lanes[1][value] + lanes[2][value] + lanes[3][value];
  }
  return lanes[0];
}

}  // namespace huff
