#pragma once

#include <cstddef>
#include <span>

namespace huff {

// What a search and a tail must know of content that they do not decode.
struct LineCount {
  std::size_t line_feeds = 0;
  bool ends_line = false;  // Its last byte is a line feed.
  bool has_nul = false;

  bool operator==(const LineCount&) const = default;
};

LineCount count_lines(std::span<const std::byte> content);

}  // namespace huff
