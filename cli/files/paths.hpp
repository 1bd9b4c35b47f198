#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <huff/options.hpp>

// What a name stands for.
namespace huff::cli {

// The path that means standard input or output.
inline constexpr const char* kStandardStream = "-";

// The format that the name's suffix stands for, if huff has it.
std::optional<Format> suffix_format(const std::string& path);
// Also true for the suffixes of other programs, such as .xz.
bool has_compressed_suffix(const std::string& path);

// "notes.huff" becomes "notes", and "photos.tgz" becomes "photos.tar". Unset unless the name ends
// in a format's suffix or in `own_suffix`.
std::optional<std::string> decoded_name(const std::string& path, std::string_view own_suffix);

// Where symbolic links lead, whether or not a file is there. It stops at a link in /proc, which
// stands for an open file and not for a path.
std::filesystem::path follow_links(std::filesystem::path path);

// The descriptor that a name such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::string& path);

}  // namespace huff::cli
