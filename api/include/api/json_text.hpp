#pragma once

#include <string>
#include <string_view>

// Both take any bytes, and put U+FFFD where they are not UTF-8.
namespace huff::api {

// A JSON string, quotes included.
std::string json_string(std::string_view bytes);

std::string valid_utf8(std::string_view bytes);

}  // namespace huff::api
