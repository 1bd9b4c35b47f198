#include "models/fields/survey.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "entropy/sample.hpp"

namespace huff::native::fields {
namespace {

// In the order of preference: a table with semicolons may have decimal commas.
constexpr std::array<Byte, 4> kSeparators = {'\t', ';', '|', ','};
constexpr std::size_t kSurveyedWords = 128;
constexpr std::size_t kSurveyedLines = 8;

struct Line {
  std::array<std::size_t, kSeparators.size()> separators{};
  std::size_t size_bytes = 0;
  std::size_t quoted_bytes = 0;
};

// Counts the separators outside quotes in the line that `text` starts with.
Line survey_line(Bytes text) {
  const std::size_t limit = text.size() - std::min(text.size(), kOverreadBytes);
  const auto marks = [](TextVector bytes) {
    return (bytes == '\t') | (bytes == ';') | (bytes == '|') | (bytes == ',') | (bytes == '"') |
           (bytes == '\n');
  };
  Line line;
  bool is_quoted = false;
  std::size_t quote = 0;
  // Source code has tabs before its lines and a mark after them, which part no cells.
  const std::size_t start = find_first(
      text.data(), 0, limit, [](TextVector bytes) { return (bytes != '\t') & (bytes != ' '); });
  for (std::size_t at = start; (at = find_first(text.data(), at, limit, marks)) < limit; ++at) {
    if (text[at] == '\n') {
      line.size_bytes = at + 1;
      break;
    }
    if (text[at] == '"') {
      line.quoted_bytes += is_quoted ? at - quote : 0;
      quote = at;
      is_quoted = !is_quoted;
    }
    if (text[at] == '"' && text[at + 1] == ':') {
      line.separators.back() = SIZE_MAX / 2;  // The commas of JSON make no table.
    }
    for (std::size_t i = 0; i < kSeparators.size(); ++i) {
      line.separators[i] +=
          text[at] == kSeparators[i] &&
                  (i == 0 || (!is_quoted && text[at + 1] != '\n' && text[at + 1] != '\r'))
              ? 1
              : 0;
    }
  }
  return line;
}

// Whether the text starts with white space, and then with a quote or a bracket.
bool is_indented_json(Bytes text) {
  const auto first =
      std::find_if(text.begin(), text.end(), [](Byte byte) { return byte != ' ' && byte != '\t'; });
  return first != text.begin() && first != text.end() &&
         std::string_view("\"{}[]").find(static_cast<char>(*first)) != std::string_view::npos;
}

// The separator that most of some lines have equally often, if any.
Syntax find_table(Bytes chunk) {
  const Bytes half = chunk.subspan(chunk.size() / 4);
  const auto* const line_end =
      static_cast<const Byte*>(std::memchr(half.data(), '\n', half.size()));
  if (line_end == nullptr || line_end + 1 == half.data() + half.size() || line_end[1] == '{' ||
      is_indented_json(half.subspan(line_end + 1 - half.data()))) {
    return {};
  }
  Bytes rest = half.subspan(line_end + 1 - half.data());
  std::array<Line, kSurveyedLines> lines;
  std::size_t count = 0;
  while (count < lines.size() && (lines[count] = survey_line(rest)).size_bytes != 0) {
    rest = rest.subspan(lines[count++].size_bytes);
  }
  const std::span<const Line> whole(lines.data(), count);
  for (std::size_t i = 0; i < kSeparators.size() && count >= 2; ++i) {
    for (const Line& line : whole) {
      const std::size_t cells = line.separators[i] + 1;
      const std::size_t alike = std::count_if(whole.begin(), whole.end(), [&](const Line& other) {
        return other.separators[i] + 1 == cells;
      });
      if (cells > 1 && cells <= line.size_bytes &&
          alike > (i == 0 && cells <= kMaxCellsInCode ? count - 1 : count / 2) &&
          (i == 0 || line.size_bytes - line.quoted_bytes <= kMaxMeanCellBytes * (cells - 1))) {
        return {kSeparators[i], cells};
      }
    }
  }
  return {};
}

// What the samples hold in one place.
struct PlaceSurvey {
  std::size_t count = 0;
  Extent last{};
  std::size_t equal_count = 0;  // Of values like the last.
  std::vector<Extent> strings;
};

std::size_t count_distinct(std::vector<std::uint64_t>& hashes) {
  std::sort(hashes.begin(), hashes.end());
  return std::unique(hashes.begin(), hashes.end()) - hashes.begin();
}

// Whether the strings are mostly distinct, but alike apart from their words with digits.
bool have_templates(const Byte* text, std::span<const Extent> strings) {
  std::vector<std::uint64_t> wholes;
  for (const Extent& string : strings) {
    wholes.push_back(hash_text(text + string.start, string.size_bytes));
  }
  const std::size_t distinct = count_distinct(wholes);
  if (2 * distinct < strings.size()) {
    return false;
  }
  std::vector<std::uint64_t> templates;
  std::size_t template_bytes = 0;
  for (const Extent& string : strings) {
    const std::size_t end = string.start + string.size_bytes;
    const Scanner scanner(text, end + 1, {.separator = '\n'});
    ScanState state{.within = ValueKind::cell};
    std::uint64_t hash = 0;
    for (std::size_t at = string.start; at < end;) {
      const Value word = scanner.next(at, state);
      const std::size_t glue_bytes = std::min(word.start, end) - at;
      hash = mixed(hash, hash_text(text + at, glue_bytes));
      template_bytes += glue_bytes;
      at = word.end;
    }
    templates.push_back(hash);
  }
  return template_bytes >= kMinTemplateBytes * strings.size() &&
         2 * count_distinct(templates) <= distinct;
}

// Splits the samples once. Returns false if half of their bytes are distinct glue. Sets
// `has_new_words` if a place is now to be cut into words.
bool survey_places(Workspace& workspace, Bytes text, Syntax syntax, std::size_t window_bytes,
                   Places& places, bool& has_new_words) {
  Splitter splitter(workspace, text, syntax, places, kWindows * window_bytes / 2);
  std::size_t glue_bytes = 0;
  for (std::size_t i = 0; i < kWindows; ++i) {
    const std::size_t from = (text.size() - window_bytes) / (kWindows - 1) * i;
    const std::size_t known = splitter.nodes().size();
    std::size_t new_bytes = from + window_bytes - splitter.split(from, from + window_bytes);
    for (const Node& node : splitter.nodes().subspan(known)) {
      new_bytes += node.glue.size_bytes;
    }
    glue_bytes += new_bytes;
    // The first window has all templates to learn. The second already shows a text without any.
    if (i == 1 && glue_bytes >= kMaxNewGlueAtFirst.of(2 * window_bytes)) {
      return false;
    }
  }
  if (glue_bytes >= kMaxNewGlue.of(kWindows * window_bytes)) {
    return false;
  }
  std::vector<PlaceSurvey> surveys(places.count());
  for (std::size_t i = 0; i < splitter.sequence().size(); ++i) {
    surveys[splitter.nodes()[splitter.sequence()[i]].place].last = splitter.values()[i];
  }
  for (std::size_t i = 0; i < splitter.sequence().size(); ++i) {
    const Node& node = splitter.nodes()[splitter.sequence()[i]];
    const Extent value = splitter.values()[i];
    PlaceSurvey& survey = surveys[node.place];
    ++survey.count;
    survey.equal_count +=
        value.size_bytes == survey.last.size_bytes &&
                same_bytes(&text[value.start], &text[survey.last.start], value.size_bytes)
            ? 1
            : 0;
    if (value.size_bytes >= kMinStringBytes && !is_word(node.state.kind) &&
        survey.strings.size() < kComparedStrings) {
      survey.strings.push_back(value);
    }
  }
  for (std::size_t place = 0; place < surveys.size(); ++place) {
    const PlaceSurvey& survey = surveys[place];
    PlaceRule& rule = places[place];
    if (survey.count < kMinValuesForRule || rule.kind != PlaceRule::Kind::value) {
      continue;
    }
    if (survey.count - survey.equal_count <= kMaxExceptions.of(survey.count)) {
      rule = {rule.place, PlaceRule::Kind::constant, survey.last};
    } else if (survey.strings.size() >= kMinValuesForRule &&
               have_templates(text.data(), survey.strings)) {
      rule.kind = PlaceRule::Kind::words;
      has_new_words = true;
    }
  }
  return true;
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

bool learn_places(Workspace& workspace, Bytes text, Syntax syntax, const Effort& effort,
                  Places& places) {
  const std::size_t surveyed_bytes = std::clamp<std::uint64_t>(
      kSurveyedBytes, kMinSurveyed.of(text.size()), effort.max_surveyed.of(text.size()));
  const std::size_t window_bytes =
      std::min(std::max(surveyed_bytes, kMinSurveyedBytes), text.size()) / kWindows;
  bool has_new_words = false;
  if (!survey_places(workspace, text, syntax, window_bytes, places, has_new_words)) {
    return false;
  }
  if (has_new_words) {
    survey_places(workspace, text, syntax, window_bytes, places, has_new_words);
  }
  return true;
}

}  // namespace huff::native::fields
