#include "huffman/code_lengths.hpp"

#include <algorithm>
#include <array>

namespace huff {

void limited_code_lengths(std::span<const std::uint32_t> counts, unsigned limit_bits,
                          std::span<std::uint8_t> lengths_bits) {
  std::array<std::uint32_t, kMaxAlphabetSize> keys;
  std::size_t leaves = 0;
  for (std::uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
    lengths_bits[symbol] = counts[symbol] != 0;
    keys[leaves] = counts[symbol] << 9 | symbol;
    leaves += counts[symbol] != 0;
  }
  if (leaves < 2) {
    return;
  }
  std::sort(keys.begin(), keys.begin() + leaves);

  std::array<std::uint32_t, 2 * kMaxAlphabetSize> weight;
  std::array<std::size_t, 2 * kMaxAlphabetSize> parent;
  for (std::size_t i = 0; i < leaves; ++i) {
    weight[i] = keys[i] >> 9;
  }
  const std::size_t root = 2 * leaves - 2;
  for (std::size_t leaf = 0, inner = leaves, next = leaves; next <= root; ++next) {
    weight[next] = 0;
    for (int side = 0; side < 2; ++side) {
      const bool take_leaf = leaf < leaves && (inner == next || weight[leaf] <= weight[inner]);
      const std::size_t child = take_leaf ? leaf++ : inner++;
      weight[next] += weight[child];
      parent[child] = next;
    }
  }
  std::array<std::uint32_t, 16> per_length{};
  std::uint32_t kraft = 0;
  weight[root] = 0;
  for (std::size_t node = root; node-- > 0;) {
    weight[node] = std::min(weight[parent[node]] + 1, limit_bits);
    if (node < leaves) {
      ++per_length[weight[node]];
      kraft += 1U << (limit_bits - weight[node]);
    }
  }
  for (; kraft > 1U << limit_bits; --kraft) {
    unsigned length = limit_bits - 1;
    while (per_length[length] == 0) {
      --length;
    }
    --per_length[length];
    per_length[length + 1] += 2;
    --per_length[limit_bits];
  }
  std::size_t leaf = 0;
  for (unsigned length = limit_bits; length > 0; --length) {
    for (std::uint32_t i = 0; i < per_length[length]; ++i) {
      lengths_bits[keys[leaf++] & 511] = length;
    }
  }
}

}  // namespace huff
