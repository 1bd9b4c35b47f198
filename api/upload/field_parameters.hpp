#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace huff::api {

// Finds a parameter in a field value such as `form-data; name=file; filename="a;b.txt"`, and
// unquotes it. Names ignore letter case.
std::optional<std::string> find_parameter(std::string_view field_value, std::string_view name);

}  // namespace huff::api
