#include <algorithm>

#include <huff/lines.hpp>

#include "kernels/baseline.hpp"
#include "support/bytes.hpp"

namespace huff {

LineCount count_lines(std::span<const std::byte> content) {
  using kernels::TextVector;
  // A lane's count must fit its signed byte.
  constexpr std::size_t kMaxVectors = 127;
  Bytes rest = as_symbols(content);
  LineCount count{.ends_line = !rest.empty() && rest.back() == '\n'};
  TextVector nuls{};
  while (const std::size_t vectors = std::min(rest.size() / sizeof nuls, kMaxVectors)) {
    TextVector line_feeds{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < vectors; ++i) {
      const TextVector bytes = kernels::load_text(rest.data() + i * sizeof bytes);
      line_feeds -= bytes == '\n';
      nuls |= bytes == 0;
    }
    for (std::size_t lane = 0; lane < sizeof line_feeds; ++lane) {
      count.line_feeds += static_cast<Byte>(line_feeds[lane]);
    }
    rest = rest.subspan(vectors * sizeof nuls);
  }
  count.line_feeds += std::count(rest.begin(), rest.end(), '\n');
  count.has_nul =
      kernels::lane_bits(nuls) != 0 || std::find(rest.begin(), rest.end(), 0) != rest.end();
  return count;
}

}  // namespace huff
