#include "formats/foreign.hpp"

#include <algorithm>
#include <string_view>

namespace huff {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view magic;
  std::string_view kind;
  std::string_view tool;
};

constexpr ForeignFormat kForeignFormats[] = {
    {"PK\x03\x04", "a zip file", "unzip"},
    {"PK\x05\x06", "a zip file", "unzip"},
    {"PK\x07\x08", "a zip file", "unzip"},
    {"\3757zXZ\0"sv, "an xz file", "xz"},
    {"BZh", "a bzip2 file", "bzip2"},
    {"\x04\x22\x4D\x18", "an lz4 file", "lz4"},
    {"7z\xBC\xAF\x27\x1C", "a 7z file", "7z"},
    {"\x1F\x9D", "a compress (.Z) file", "uncompress"},
    // Foreign only to a build without these formats.
    {"\x1F\x8B", "a gzip file", "gzip"},
    {"\x28\xB5\x2F\xFD", "a zstd file", "zstd"},
};

bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Either alphabet of RFC 4648, with line breaks. A lone word is made of the same letters, so this
// asks for some length, and for padding or a capital past the first letter.
bool looks_like_base64(std::string_view text) {
  constexpr std::size_t kMinBytes = 8;
  constexpr std::string_view kOthers = "+/-_=\r\n";
  const auto in_alphabet = [&](char c) {
    return is_upper(c) || is_lower(c) || is_digit(c) || kOthers.find(c) != kOthers.npos;
  };
  return text.size() >= kMinBytes && std::all_of(text.begin(), text.end(), in_alphabet) &&
         (text.find('=') != text.npos || std::any_of(text.begin() + 1, text.end(), is_upper));
}

}  // namespace

std::optional<std::string> describe_foreign(std::span<const std::byte> head) {
  const std::string_view text(reinterpret_cast<const char*>(head.data()), head.size());
  for (const auto& [magic, kind, tool] : kForeignFormats) {
    if (text.starts_with(magic)) {
      return "looks like " + std::string(kind) + "; unpack it with " + std::string(tool);
    }
  }
  if (looks_like_base64(text)) {
    return "looks like base64 text; decode that to raw bytes first";
  }
  return std::nullopt;
}

}  // namespace huff
