#include "download_name.hpp"

#include <algorithm>
#include <cstdio>

#include <api/json_text.hpp>
#include <api/text.hpp>
#include <boost/crc.hpp>
#include <standard/formats.hpp>

namespace huff::api {
namespace {

// What file systems allow. It also keeps the header within the buffers of proxies.
constexpr std::size_t kMaxNameBytes = 255;
// The end of a shortened name stays as far as it looks like ".tar.gz.huff".
constexpr std::size_t kMaxExtensionBytes = 20;
// Printable ASCII but the quote, the backslash and the percent sign.
constexpr std::string_view kPlainPunctuation = " !#$&'()*+,-./:;<=>?@[]^_`{|}~";

// Another spelling of a suffix, and what is left of it without the compression.
struct Alias {
  std::string_view suffix;
  std::string_view spelling;
  std::string_view rest;
};

constexpr Alias kAliases[] = {
    {".gz", ".tgz", ".tar"}, {".zst", ".tzst", ".tar"}, {".zst", ".zstd", ""}};

std::string_view without_folder(std::string_view name) {
  return name.substr(name.find_last_of("/\\") + 1);
}

bool has_suffix(std::string_view name, std::string_view suffix) {
  return without_folder(name).size() > suffix.size() &&
         equals_ignoring_case(name.substr(name.size() - suffix.size()), suffix);
}

// Whether a cut before `text[at]` would split a UTF-8 character or a percent escape.
bool is_inside_character(std::string_view text, std::size_t at) {
  return (text[at] & 0xC0) == 0x80 || text[at - 1] == '%' || text[at - 2] == '%';
}

// A name that is too long keeps its start and its extensions. A checksum stands for what lies
// between them, so that different names stay different.
std::string shortened(std::string name) {
  if (name.size() <= kMaxNameBytes) {
    return name;
  }
  boost::crc_32_type checksum;
  checksum.process_bytes(name.data(), name.size());
  char mark[sizeof "~01234567"];
  std::snprintf(mark, sizeof mark, "~%08x", static_cast<unsigned>(checksum.checksum()));
  const std::size_t dot = name.find('.', name.size() - kMaxExtensionBytes);
  const std::string end = mark + name.substr(std::min(dot, name.size()));

  std::size_t cut = kMaxNameBytes - end.size();
  while (cut > 2 && is_inside_character(name, cut)) {
    --cut;
  }
  return name.substr(0, cut) + end;
}

}  // namespace

std::string without_suffix(std::string_view name, std::string_view suffix) {
  for (const auto& [usual, spelling, rest] : kAliases) {
    if (suffix == usual && has_suffix(name, spelling)) {
      return std::string(name.substr(0, name.size() - spelling.size())).append(rest);
    }
  }
  return std::string(name.substr(0, name.size() - (has_suffix(name, suffix) ? suffix.size() : 0)));
}

std::string without_any_suffix(std::string_view name) {
  for (const Format format : standard::formats()) {
    if (std::string shorter = without_suffix(name, standard::suffix(format)); shorter != name) {
      return shorter;
    }
  }
  return std::string(name);
}

std::string content_disposition(std::string_view name, std::string_view suffix) {
  name = without_folder(name);
  if (name.empty() || name == "." || name == "..") {
    return {};
  }

  std::string result(name);
  std::replace_if(result.begin(), result.end(), is_control, '_');
  result += suffix;

  // For clients that ignore filename*, as curl does. Percent escapes keep different names apart.
  const std::string plain = percent_encoded(result, kPlainPunctuation);
  std::string value = "attachment; filename=\"" + shortened(plain) + '"';
  if (plain != result) {
    value += "; filename*=UTF-8''" + percent_encoded(shortened(valid_utf8(result)), "-._~");
  }
  return value;
}

std::string content_disposition(std::string_view name, Operation operation, Format format) {
  return operation == Operation::encode ? content_disposition(name, standard::suffix(format))
                                        : content_disposition(without_any_suffix(name), "");
}

}  // namespace huff::api
