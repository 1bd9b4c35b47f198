#pragma once

#include <string>
#include <string_view>

namespace huff::api {

// The client's ID if it is safe in a header and a log line, else 32 random hexadecimal digits.
std::string choose_request_id(std::string_view offered);

}  // namespace huff::api
