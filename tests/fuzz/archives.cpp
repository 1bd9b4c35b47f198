// What the archives' routes parse: JSON arrays, and the token file.
#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>

#include <api/text.hpp>
#include <api/tokens.hpp>
#include <nlohmann/json.hpp>

#include "archives/json_array.hpp"
#include "targets.hpp"

namespace huff::fuzz {
namespace {

using Json = nlohmann::json;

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
// takes a byte order mark, and stops at a NUL.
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

}  // namespace huff::fuzz
