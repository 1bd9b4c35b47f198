#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace huff::api {

// A text field of a multipart body.
struct FormField {
  std::string name;
  std::string value;
};

// Whether a field of this name counts as a query parameter. All others are ignored.
inline bool is_option_field(std::string_view name) {
  constexpr std::array<std::string_view, 6> kNames = {"format", "element", "magic",
                                                      "level",  "from",    "dictionary"};
  return std::find(kNames.begin(), kNames.end(), name) != kNames.end();
}

}  // namespace huff::api
