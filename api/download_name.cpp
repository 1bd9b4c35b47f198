#include "download_name.hpp"

#include <algorithm>

#include <api/json_text.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

constexpr std::string_view kHuffSuffix = ".huff";
constexpr std::string_view kGzipSuffix = ".gz";
// With a suffix, what file systems allow. It also keeps the header within the buffers of proxies.
constexpr std::size_t kMaxNameBytes = 250;

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::string_view without_suffix(std::string_view name) {
  for (const std::string_view suffix : {kHuffSuffix, kGzipSuffix}) {
    if (name.size() > suffix.size() &&
        equals_ignoring_case(name.substr(name.size() - suffix.size()), suffix)) {
      return name.substr(0, name.size() - suffix.size());
    }
  }
  return name;
}

// For clients that ignore filename*. They disagree on escapes, so it needs none.
std::string plain_form(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return !is_ascii(c) || c == '"' || c == '%'; }, '_');
  return name;
}

}  // namespace

std::string content_disposition(std::string_view name, Operation operation, Format format) {
  name.remove_prefix(name.find_last_of("/\\") + 1);
  if (operation == Operation::decode) {
    name = without_suffix(name);
  }
  if (name.empty() || name == "." || name == "..") {
    return {};
  }

  std::string result(name.substr(0, kMaxNameBytes));
  std::replace_if(result.begin(), result.end(), is_control, '_');
  if (!std::all_of(result.begin(), result.end(), is_ascii)) {
    result = valid_utf8(result);
  }
  if (operation == Operation::encode) {
    result += format == Format::gzip ? kGzipSuffix : kHuffSuffix;
  }

  const std::string plain = plain_form(result);
  std::string value = "attachment; filename=\"" + plain + '"';
  if (plain != result) {
    value += "; filename*=UTF-8''" + percent_encoded(result, "-._~");
  }
  return value;
}

}  // namespace huff::api
