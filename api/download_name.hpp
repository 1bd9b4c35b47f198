#pragma once

#include <string>
#include <string_view>

#include <api/metrics.hpp>
#include <huff/options.hpp>

// The name of a download, from the client's name for its payload, which may be any bytes.
namespace huff::api {

// `name` without `suffix`, if it has that in any letter case. ".tgz" counts as ".tar.gz".
std::string without_suffix(std::string_view name, std::string_view suffix);

// `name` without the suffix of any format.
std::string without_any_suffix(std::string_view name);

// The Content-Disposition (RFC 6266) of `name` and then `suffix`. It has no folder, and keeps
// within 255 bytes. Empty if no name is left.
std::string content_disposition(std::string_view name, std::string_view suffix);

// The same for the result of an operation, which gains or loses its format's suffix.
std::string content_disposition(std::string_view name, Operation operation, Format format);

}  // namespace huff::api
