// What the archives read: JSON arrays, the token file, and their own folder.
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>

#include <api/text.hpp>
#include <api/tokens.hpp>
#include <archive/catalog.hpp>
#include <archive/reader.hpp>
#include <archive/store.hpp>
#include <nlohmann/json.hpp>

#include "archives/json_array.hpp"
#include "searching.hpp"
#include "support/coding.hpp"
#include "support/texts.hpp"
#include "targets.hpp"

namespace huff::fuzz {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

// In the input of archive_target(), each file is this, "FOLDER/NAME", a line feed and the content.
constexpr std::string_view kFileMark = "\n==> ";

// Unset unless `text` is one array.
std::optional<std::string> split(std::string_view text, std::size_t piece_bytes) {
  api::JsonArraySplitter splitter;
  std::string lines;
  for (std::size_t at = 0; at < text.size(); at += piece_bytes) {
    splitter.write(text.substr(at, piece_bytes), lines);
  }
  return splitter.is_whole() ? std::optional(lines) : std::nullopt;
}

// The splitter takes any bytes and escapes in a string, and numbers of any size. The other parser
// takes a byte order mark only before any blank, and stops at a NUL.
bool may_be_judged_otherwise(std::string_view text) {
  const auto is_odd = [](unsigned char c) { return c == 0 || c == '\\' || c >= 0x80; };
  try {
    return std::ranges::any_of(text, is_odd) || Json::parse(text).is_discarded();
  } catch (const Json::out_of_range&) {
    return true;
  } catch (const Json::parse_error&) {
    return false;
  }
}

// Returns the paths. No name can lead out of `archive`.
std::set<std::string> write_files(const fs::path& archive, std::string_view text) {
  std::set<std::string> paths;
  for (auto at = text.find(kFileMark); at != text.npos && paths.size() < 8;
       at = text.find(kFileMark)) {
    text.remove_prefix(at + kFileMark.size());
    std::string_view line = api::take_until(text, '\n').substr(0, 120);
    const fs::path folder = api::percent_encoded(api::take_until(line, '/').substr(0, 20), "-");
    const fs::path path = folder / api::percent_encoded(line, ".-").substr(0, 200);
    fs::create_directories(archive / folder);
    if (!folder.empty() && std::ofstream(archive / path) << text.substr(0, text.find(kFileMark))) {
      paths.insert(path);
    }
  }
  return paths;
}

test::Transcript read_archive(const fs::path& directory) {
  static const grep::Matcher any_line({});
  test::Transcript transcript;
  grep::Searcher searcher(any_line, {.wants_numbers = true, .joins_inputs = true}, transcript);
  auto reader = archive::Reader::open(directory, "shop");
  while (const auto file = reader ? reader->next() : nullptr) {
    for (searcher.add(file); !searcher.finish();) {
    }
  }
  (void)archive::Catalog(directory).totals("shop");
  return transcript;
}

}  // namespace

void json_array_target(Input in) {
  const std::string_view text = api::as_text(in);
  const std::optional<std::string> lines = split(text, text.size());
  require(split(text, 1) == lines && split(text, 2 + text.size() % 13) == lines,
          "the outcome does not depend on how the body is cut");
  const Json whole = Json::parse(text, nullptr, /*allow_exceptions=*/false);
  require(lines.has_value() == whole.is_array() || may_be_judged_otherwise(text),
          "just the arrays are split");
  if (lines && whole.is_array()) {
    std::string_view rest = *lines;
    for (const Json& element : whole) {
      require(Json::parse(api::take_until(rest, '\n')) == element, "each line is its element");
    }
    require(rest.empty() && lines->size() <= text.size(), "nothing is added");
  }
}

std::vector<Bytes> json_array_seeds() {
  return {test::bytes_of(R"([{"a":"],[\"","b":[1,-2.50e+3,{}]},"\\",true,null,[]])"),
          test::bytes_of(" [\r\n  {\n    \"a\": [ 0, false ],\n\t\"b\": \"x y\"\n  },\n  10\n]\n"),
          test::bytes_of("[]")};
}

void token_file_target(Input in) {
  const std::string_view text = api::as_text(in);
  std::optional<api::Tokens> tokens;
  try {
    tokens.emplace(text);
  } catch (const std::invalid_argument&) {
    return;
  }
  require(!tokens->admits("") && !tokens->admits("Bearer "), "no file lets everyone in");
  for (const auto& [token, name, rights] : tokens->entries()) {
    const api::Tokens::Entry& found = tokens->check("Bearer " + token);
    require(found.client_name == name && found.rights == rights, "a token has one meaning");
    require(!name.empty() && api::percent_encoded(name, "._-") == name, "a name is plain");
    for (const auto& [grant, word] :
         {std::pair(rights.read, "read="), {rights.append, "append="}}) {
      require(grant.patterns.empty() || text.find(word + grant.patterns[0]) != text.npos,
              "a right is written in the file");
      require(!grant.covers("~") || std::ranges::count(grant.patterns, "*") > 0,
              "only a lone * covers every name");
    }
  }
}

std::vector<Bytes> token_file_seeds() {
  return {test::bytes_of("# read=*\none\ntw#o # billing\r\n"),
          test::bytes_of("a # b append=shop,web-* read=*\nc\t#\tread=db\na # b read=* "
                         "append=shop,web-*")};
}

void archive_target(Input in) {
  const fs::path directory = fs::temp_directory_path() / ("huff-fuzz-" + std::to_string(getpid()));
  fs::remove_all(directory);
  fs::create_directories(directory / "shop");
  const std::set<std::string> paths = write_files(directory / "shop", api::as_text(in));
  const test::Transcript before = read_archive(directory);
  archive::Store store({.directory = directory, .level = 1, .writing_threads = 1});
  require(store.finish(std::chrono::minutes(1)), "sealing ends");
  store.stop({});
  const test::Transcript after = read_archive(directory);

  std::set<std::string> ids;
  bool has_kin = false;
  for (const std::string& path : paths) {
    const bool is_own = archive::is_own_file(path);
    const bool is_kept = fs::exists(directory / "shop" / path);
    require(is_kept != (is_own && path.ends_with(".journal")) || path.ends_with(".draft"),
            "all journals go, and no other file but their drafts");
    if (is_own && !path.ends_with(".draft")) {
      has_kin = !ids.insert(fs::path(path.substr(path.rfind('-'))).stem()).second || has_kin;
    }
  }
  fs::remove_all(directory);
  require(store.counters().failed_sealings + store.counters().failed_sweeps == 0, "nothing fails");
  // Files of one journal stand in for each other, which these need not be fit for.
  require(has_kin || !after.troubles.empty() || before.lines == after.lines,
          "sealing loses no line unreported");
  require(has_kin || before.troubles.empty() == after.troubles.empty(),
          "damage is reported both before and after sealing");
}

std::vector<Bytes> archive_seeds() {
  const auto file = [](const std::string& folder, const std::string& rest, const Bytes& content) {
    const std::string times = "/20210314T120000.000000Z-20210314T121500.000000Z-";
    return test::joined(
        {test::bytes_of(std::string(kFileMark) + folder + times + rest + '\n'), content});
  };
  const Bytes plain = test::encoded(test::bytes_of("one\ntwo\n"), {.level = 1});
  const Bytes log = test::encoded(test::bytes_of(test::log_lines(600, {}) + '\n'), {.level = 1});
  const Bytes segments = test::flushed(test::bytes_of("first\nother\nthird\n"), 6, {.level = 1});
  const Bytes torn(segments.begin(), segments.end() - 7);
  return {file("journals", "a.journal", test::joined({plain, segments, log})),
          file("journals", "a.journal", test::joined({log, plain, torn})),
          file("journals", "a.journal", test::joined({segments, torn, Bytes(20)})),
          test::joined({file("2021-03-14", "a.huff", log), file("journals", "a.journal", log),
                        file("journals", "a.damaged", torn)}),
          test::joined({file("2021-03-14", "a.huff", segments), file("journals", "b.draft", torn),
                        file("journals", "b.journal", plain), file("other", "c.huff", plain)})};
}

}  // namespace huff::fuzz
