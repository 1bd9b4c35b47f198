#include <algorithm>

#include <huff/lines.hpp>

#include "kernels/baseline.hpp"
#include "kernels/per_cpu.hpp"
#include "support/bytes.hpp"

namespace huff {

LineCount count_lines(std::span<const std::byte> content) {
  using kernels::TextVector;
  // A row's vectors do not wait for each other. A lane's count must fit its byte.
  constexpr std::size_t kRowBytes = 4 * sizeof(TextVector);
  static constexpr std::size_t kMaxRows = 31;
  const Bytes text = as_symbols(content);
  LineCount count{.ends_line = !text.empty() && text.back() == '\n'};
  kernels::on_active_cpu([&count, text] {
    Bytes rest = text;
    TextVector nuls{};
    while (const std::size_t rows = std::min(rest.size() / kRowBytes, kMaxRows)) {
      TextVector line_feeds{};
      for (std::size_t row = 0; row < rows; ++row, rest = rest.subspan(kRowBytes)) {
        const auto at = [&](std::size_t i) { return kernels::load_text(&rest[i * sizeof nuls]); };
        line_feeds -= ((at(0) == '\n') + (at(1) == '\n')) + ((at(2) == '\n') + (at(3) == '\n'));
        nuls |= ((at(0) == 0) | (at(1) == 0)) | ((at(2) == 0) | (at(3) == 0));
      }
      unsigned sum = 0;
      for (std::size_t lane = 0; lane < sizeof line_feeds; ++lane) {
        sum += static_cast<Byte>(line_feeds[lane]);
      }
      count.line_feeds += sum;
    }
    count.line_feeds += std::count(rest.begin(), rest.end(), '\n');
    count.has_nul =
        kernels::lane_bits(nuls) != 0 || std::find(rest.begin(), rest.end(), 0) != rest.end();
  });
  return count;
}

}  // namespace huff
