#include "formats/foreign.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <string_view>

namespace huff {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view magic;
  std::string_view kind;
  std::string_view tool;
  std::size_t offset_bytes = 0;
};

constexpr ForeignFormat kForeignFormats[] = {
    {"PK\x03\x04", "a zip file", "unzip"},
    {"PK\x05\x06", "a zip file", "unzip"},
    {"PK\x07\x08", "a zip file", "unzip"},
    {"\3757zXZ\0"sv, "an xz file", "xz"},
    {"1AY&SY", "a bzip2 file", "bzip2", 4},  // Text, too, may start with its "BZh".
    {"\x17\x72\x45\x38\x50\x90", "a bzip2 file", "bzip2", 4},
    {"\x02\x21\x4C\x18", "an lz4 file", "lz4"},
    {"LZIP\x01", "an lzip file", "lzip"},
    {"\x89LZO\0"sv, "an lzop file", "lzop"},
    {"\xFF\x06\0\0sNaPpY"sv, "a Snappy file", "snzip"},
    {"Rar!\x1A\x07", "a rar file", "unrar"},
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

// Three bytes of the magic and a version are no accident.
bool looks_like_damaged_native(std::string_view text) {
  constexpr std::string_view kMagic = "\x89HUF";
  return text.size() > kMagic.size() && (text[kMagic.size()] == 1 || text[kMagic.size()] == 2) &&
         std::inner_product(kMagic.begin(), kMagic.end(), text.begin(), 0, std::plus(),
                            std::not_equal_to()) == 1;
}

std::string_view text_of(std::span<const std::byte> head) {
  return {reinterpret_cast<const char*>(head.data()), head.size()};
}

}  // namespace

std::optional<std::string> describe_compressed(std::span<const std::byte> head) {
  const std::string_view text = text_of(head);
  for (const auto& [magic, kind, tool, offset_bytes] : kForeignFormats) {
    if (text.size() >= offset_bytes && text.substr(offset_bytes).starts_with(magic)) {
      return "looks like " + std::string(kind) + "; unpack it with " + std::string(tool);
    }
  }
  if (looks_like_damaged_native(text)) {
    return "looks like a native file whose magic is damaged; huff --recover reads the rest";
  }
  return std::nullopt;
}

std::optional<std::string> describe_foreign(std::span<const std::byte> head) {
  std::optional<std::string> likeness = describe_compressed(head);
  if (!likeness && looks_like_base64(text_of(head))) {
    return "looks like base64 text; decode that to raw bytes first";
  }
  return likeness;
}

}  // namespace huff
