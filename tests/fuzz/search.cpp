#include <re2/re2.h>

#include <algorithm>
#include <string>

#include <standard/formats.hpp>

#include "searching.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"
#include "targets.hpp"

namespace huff::fuzz {

// Two bytes of options, a line with the pattern, and the text.
void search_target(Input in) {
  const std::string_view all(reinterpret_cast<const char*>(in.data()), in.size());
  const std::size_t line_end = all.find('\n', 2);
  // A pattern that names the substitute for stray bytes by a code or a range also matches those,
  // but only in the lines that RE2 gets to see.
  static const RE2 may_name_substitute(R"(\\x|\\0|[\x00-\x1A]-)", RE2::Latin1);
  if (line_end > 80 ||
      RE2::PartialMatch(std::string(all.substr(2, line_end - 2)), may_name_substitute)) {
    return;
  }
  const auto bits = [&](unsigned from, unsigned count) {
    return (std::to_integer<unsigned>(in[0]) | std::to_integer<unsigned>(in[1]) << 8) >> from &
           ((1U << count) - 1);
  };
  const grep::Query query{{{{std::string(all.substr(2, line_end - 2))}, bits(0, 1) != 0}},
                          bits(1, 1) != 0,
                          bits(2, 3) == 1,
                          bits(2, 3) == 2,
                          bits(2, 3) == 3};
  const grep::SearchOptions options{.lines_before = bits(5, 2), .lines_after = bits(7, 2)};
  const grep::Part part{.max_lines = bits(9, 2) == 0 ? grep::kAllLines : bits(9, 2)};
  const std::string_view text = all.substr(line_end + 1);
  std::string expected;
  // Such a text would be unpacked.
  if (standard::looks_compressed(std::as_bytes(std::span(text))) ||
      test::error_of([&] { expected = test::scanned(text, query, options, part); })) {
    return;
  }
  // Only a segment that ends with its line is passed over.
  const std::size_t cut =
      std::min(text.find('\n', text.size() * bits(11, 3) / 8), text.size()) + bits(14, 1);
  Bytes file;
  for (const std::string_view half :
       {text.substr(0, cut), text.substr(std::min(cut, text.size()))}) {
    file = test::joined({file, test::flushed(test::bytes_of(half), text.size(), {.level = 4})});
  }
  require(test::searched(file, query, options, part).lines == expected,
          "the search finds what a plain scan does");
}

std::vector<Bytes> search_seeds() {
  std::vector<Bytes> seeds;
  for (const auto write : {test::table_text, test::json_lines, test::log_lines}) {
    const std::string text = write(11'000, {.odd_share = 50});
    for (std::size_t at = 100; at < 4000; at += 700) {
      const std::string part = text.substr(at, std::min<std::size_t>(text.find('\n', at) - at, 12));
      seeds.push_back(
          test::bytes_of(std::string("\x01\x60").append(part).append("\n").append(text)));
    }
    seeds.push_back(test::bytes_of("\xA2\x60(k|1[0-4]).*7\\.5?\n" + text));
  }
  return seeds;
}

}  // namespace huff::fuzz
