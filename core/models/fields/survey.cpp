#include "models/fields/survey.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "entropy/sample.hpp"
#include "models/fields/text_search.hpp"
#include "models/fields/tuning.hpp"

namespace huff::native::fields {
namespace {

// In the order of preference: a table with semicolons may have decimal commas.
constexpr std::array<Byte, 4> kSeparators = {'\t', ';', '|', ','};
constexpr std::size_t kSurveyedWords = 128;
constexpr std::size_t kSurveyedRows = 8;

struct Row {
  std::array<std::size_t, kSeparators.size()> separators{};
  std::size_t size_bytes = 0;
  std::size_t quoted_bytes = 0;
  std::size_t equals_signs = 0;
};

constexpr bool is_line_end(Byte byte) { return byte == '\n' || byte == '\r'; }

// Counts the separators outside quotes in the row that `text` starts with. A quoted cell may hold
// line ends.
Row survey_row(Bytes text) {
  const std::size_t limit = text.size() - std::min(text.size(), kOverreadBytes);
  const auto marks = [](TextVector bytes) {
    return (bytes == '\t') | (bytes == ';') | (bytes == '|') | (bytes == ',') | (bytes == '"') |
           (bytes == '=') | (bytes == '\n') | (bytes == '\r');
  };
  Row row;
  std::size_t quote = SIZE_MAX;  // The one that is open.
  bool is_in_cell = false;       // It stands at the start of a cell.
  // Source code has tabs before its lines and a mark after them, which part no cells.
  const std::size_t start = find_first(
      text.data(), 0, limit, [](TextVector bytes) { return (bytes != '\t') & (bytes != ' '); });
  for (std::size_t at = start; (at = find_first(text.data(), at, limit, marks)) < limit; ++at) {
    const bool is_quoted = quote != SIZE_MAX;
    if (is_line_end(text[at]) && !(is_quoted && is_in_cell)) {
      row.size_bytes = at + (text[at] == '\r' && text[at + 1] == '\n' ? 2 : 1);
      break;
    }
    if (text[at] == '"' && text[at + 1] == ':') {
      row.separators.back() = SIZE_MAX / 2;  // The commas of JSON make no table.
    }
    if (text[at] == '"' && is_quoted && is_in_cell && text[at + 1] == '"') {
      ++at;
    } else if (text[at] == '"') {
      row.quoted_bytes += is_quoted ? at - quote : 0;
      quote = is_quoted ? SIZE_MAX : at;
      is_in_cell = at == 0 || std::count(kSeparators.begin(), kSeparators.end(), text[at - 1]) != 0;
    }
    row.equals_signs += text[at] == '=' && !is_quoted ? 1 : 0;
    for (std::size_t i = 0; i < kSeparators.size(); ++i) {
      row.separators[i] +=
          text[at] == kSeparators[i] && (i == 0 || (!is_quoted && !is_line_end(text[at + 1]))) ? 1
                                                                                               : 0;
    }
  }
  return row;
}

// Whether the text starts with white space, and then with a quote or a bracket.
bool is_indented_json(Bytes text) {
  const auto first =
      std::find_if(text.begin(), text.end(), [](Byte byte) { return byte != ' ' && byte != '\t'; });
  return first != text.begin() && first != text.end() &&
         std::string_view("\"{}[]").find(static_cast<char>(*first)) != std::string_view::npos;
}

// The separator that most of some rows have equally often, if any. Where most cells have an equals
// sign, their keys tell more than their order does.
Syntax find_table(Bytes chunk) {
  Bytes rest = chunk.subspan(chunk.size() / 4);
  const std::size_t limit = rest.size() - std::min(rest.size(), kOverreadBytes);
  const std::size_t line_end = find_first(
      rest.data(), 0, limit, [](TextVector bytes) { return (bytes == '\n') | (bytes == '\r'); });
  rest = rest.subspan(std::min(line_end, rest.size()));
  rest = {std::find_if_not(rest.begin(), rest.end(), is_line_end), rest.end()};
  if (rest.empty() || rest[0] == '{' || is_indented_json(rest)) {
    return {};
  }
  std::array<Row, kSurveyedRows> rows;
  std::size_t count = 0;
  while (count < rows.size() && (rows[count] = survey_row(rest)).size_bytes != 0) {
    rest = rest.subspan(rows[count++].size_bytes);
  }
  const std::span<const Row> whole(rows.data(), count);
  for (std::size_t i = 0; i < kSeparators.size() && count >= 2; ++i) {
    for (const Row& row : whole) {
      const std::size_t cells = row.separators[i] + 1;
      const std::size_t alike = std::count_if(whole.begin(), whole.end(), [&](const Row& other) {
        return other.separators[i] + 1 == cells && 2 * other.equals_signs <= cells;
      });
      if (cells > 1 && cells <= row.size_bytes &&
          alike > (i == 0 && cells <= kMaxCellsInCode ? count - 1 : count / 2) &&
          (i == 0 || row.size_bytes - row.quoted_bytes <= kMaxMeanCellBytes * (cells - 1))) {
        return {kSeparators[i], cells};
      }
    }
  }
  return {};
}

}  // namespace

ChunkSurvey survey_chunk(Bytes chunk) {
  std::array<Byte, kSurveyedWords * kernels::kWordBytes> picked;
  const std::size_t words = std::min(kSurveyedWords, chunk.size() / kernels::kWordBytes);
  pick_words(chunk, words, 0, picked.data());
  const Sample sample = Sample::of_all({picked.data(), words * kernels::kWordBytes});
  std::size_t controls = 0;
  std::size_t marks = sample.counts.of[Byte{'"'}];
  for (Byte byte = 0; byte <= '9'; ++byte) {
    const bool is_control =
        byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r' && byte != 0x1B;
    controls += is_control ? sample.counts.of[byte] : 0;
    marks += is_digit(byte) ? sample.counts.of[byte] : 0;
  }
  if (controls > kMaxControls.of(sample.total)) {
    return {};
  }
  const Syntax syntax = find_table(chunk);
  return {syntax, syntax.separator != 0 || marks > kMaxMarksInProse.of(sample.total)};
}

}  // namespace huff::native::fields
