#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <huff/options.hpp>

// What a name stands for.
namespace huff::cli {

// The path that means standard input or output.
inline constexpr const char* kStandardStream = "-";

// "notes" becomes "notes.huff", or "notes.gz".
std::string encoded_name(const std::string& path, Format format);

// The reverse, for a path with a known suffix.
std::optional<std::string> decoded_name(const std::string& path);

// Where symbolic links lead, whether or not a file is there. It stops at a link in /proc, which
// stands for an open file and not for a path.
std::filesystem::path follow_links(std::filesystem::path path);

// The descriptor that a name such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::string& path);

}  // namespace huff::cli
