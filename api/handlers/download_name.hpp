#pragma once

#include <string>
#include <string_view>

#include <api/reply.hpp>

// The name of a download, from the client's name for its payload, which may be any bytes.
namespace huff::api {

// `name` without `suffix`, if it has that in any letter case. ".tgz" counts as ".tar.gz".
std::string without_suffix(std::string_view name, std::string_view suffix);

// `name` without the suffix of any format.
std::string decoded_name(std::string_view name);

// Adds the Content-Disposition (RFC 6266) of `name` and then `suffix`, unless `name` is no file's.
// It has no folder, and keeps within 255 bytes.
void add_download_name(Reply& reply, std::string_view name, std::string_view suffix);

}  // namespace huff::api
