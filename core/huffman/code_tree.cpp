#include "huffman/code_tree.hpp"

#include <algorithm>
#include <tuple>

#include "huffman/histogram.hpp"

namespace huff {

void add_counts(std::span<const std::byte> in, SymbolCounts& counts) {
  constexpr std::size_t kMaxChunkBytes = std::size_t{1} << 30;  // A Histogram counts in 32 bits.
  while (!in.empty()) {
    const auto chunk = in.first(std::min(in.size(), kMaxChunkBytes));
    const Histogram histogram = count_bytes(chunk);
    for (std::size_t value = 0; value < histogram.size(); ++value) {
      counts[value] += histogram[value];
    }
    in = in.subspan(chunk.size());
  }
}

CodeTree classic_tree(const SymbolCounts& counts) {
  struct Weighted {
    std::uint64_t weight;
    CodeTree::Node node;
  };
  std::array<Weighted, kSymbolCount> queue{};
  Weighted* front = queue.data();
  Weighted* end = queue.data();
  for (CodeTree::Node symbol = 0; symbol < kSymbolCount; ++symbol) {
    if (counts[symbol] != 0) {
      *end++ = {counts[symbol], symbol};
    }
  }
  std::sort(front, end, [](const Weighted& a, const Weighted& b) {
    return std::tie(a.weight, a.node) < std::tie(b.weight, b.node);
  });

  CodeTree tree(front->node);
  for (; end - front > 1; ++front) {
    const Weighted joined = {front[0].weight + front[1].weight,
                             tree.join(front[0].node, front[1].node)};
    Weighted* const first_as_heavy = std::partition_point(
        front + 2, end, [&](const Weighted& other) { return other.weight < joined.weight; });
    *std::copy(front + 2, first_as_heavy, front + 1) = joined;
  }
  return tree;
}

}  // namespace huff
