#include <algorithm>
#include <numeric>

#include <huff/lines.hpp>

#include "kernels/per_cpu.hpp"
#include "support/bytes.hpp"

namespace huff {

LineCount count_lines(std::span<const std::byte> content) {
  // The compiler turns the loop over the lanes into vectors. A lane's count must fit its byte.
  constexpr std::size_t kLanes = 64;
  constexpr std::size_t kMaxRounds = 255;
  Bytes rest = as_symbols(content);
  LineCount count{.ends_line = !rest.empty() && rest.back() == '\n'};
  kernels::on_active_cpu([&] {
    while (rest.size() >= kLanes) {
      const std::size_t size_bytes = std::min(rest.size() / kLanes, kMaxRounds) * kLanes;
      Byte line_feeds[kLanes] = {};
      Byte nuls[kLanes] = {};
      for (const Byte* at = rest.data(); at != rest.data() + size_bytes; at += kLanes) {
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          line_feeds[lane] += at[lane] == '\n' ? 1 : 0;
          nuls[lane] += at[lane] == 0 ? 1 : 0;
        }
      }
      count.line_feeds += std::accumulate(line_feeds, line_feeds + kLanes, 0U);
      count.has_nul |= std::accumulate(nuls, nuls + kLanes, 0U) != 0;
      rest = rest.subspan(size_bytes);
    }
  });
  count.line_feeds += std::count(rest.begin(), rest.end(), '\n');
  count.has_nul |= std::find(rest.begin(), rest.end(), 0) != rest.end();
  return count;
}

}  // namespace huff
