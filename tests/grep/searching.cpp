#include "searching.hpp"

#include <algorithm>

#include "expression.hpp"

namespace huff::test {
namespace {

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t at = 0; at < text.size(); at += lines.back().size() + 1) {
    lines.push_back(text.substr(at, text.find('\n', at) - at));
  }
  return lines;
}

void add_line(std::string_view line, std::uint64_t number, bool is_selected, std::string& out) {
  out.append(std::to_string(number)).append(is_selected ? ":" : "-").append(line).append("\n");
}

}  // namespace

std::size_t BytesInput::read_some(std::uint64_t offset_bytes, std::span<std::byte> out) {
  const auto rest = std::span(file_).subspan(std::min(offset_bytes, file_.size()));
  const std::size_t size_bytes = std::min(rest.size(), out.size());
  std::copy_n(rest.data(), size_bytes, out.data());
  read_bytes += size_bytes;
  return size_bytes;
}

void Transcript::take(std::string_view text, std::uint64_t first_number, bool is_selected) {
  for (const std::string_view line : lines_of(text)) {
    add_line(line, first_number++, is_selected, lines);
  }
}

Transcript searched(const Bytes& file, const grep::Query& query, grep::SearchOptions options,
                    const grep::Part& part) {
  options.wants_numbers = true;
  const grep::Matcher matcher(query);
  Transcript transcript;
  grep::Searcher searcher(matcher, options, transcript);
  searcher.add(std::make_shared<BytesInput>(file), part);
  while (!searcher.finish()) {
  }
  return transcript;
}

std::string scanned(std::string_view text, const grep::Query& query,
                    const grep::SearchOptions& options, const grep::Part& part) {
  std::vector<grep::Expression> expressions;
  expressions.reserve(query.conditions.size());
  for (const grep::Condition& condition : query.conditions) {
    expressions.emplace_back(condition, query);
  }
  const std::vector<std::string_view> lines = lines_of(text);
  std::vector<char> is_shown(lines.size());
  std::vector<char> is_selected(lines.size());
  for (std::size_t i = 0, seen = 0; i < lines.size(); ++i) {
    const auto matches = [&](const grep::Expression& each) { return each.matches(lines[i]); };
    if (std::ranges::all_of(expressions, matches) == query.inverts) {
      continue;
    }
    ++seen;
    if (seen > part.skipped_lines && seen - part.skipped_lines <= part.max_lines) {
      is_selected[i] = 1;
      std::fill(&is_shown[i - std::min(i, options.lines_before)],
                is_shown.data() + std::min(lines.size(), i + 1 + options.lines_after), 1);
    }
  }
  std::string out;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (is_shown[i] != 0) {
      add_line(lines[i], i + 1, is_selected[i] != 0, out);
    }
  }
  return out;
}

}  // namespace huff::test
