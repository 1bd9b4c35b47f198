#pragma once

#include <optional>
#include <string_view>

#include <huff/options.hpp>

namespace huff::bindings {

using Text = std::optional<std::string_view>;

// As parse_encode_options(), but a format with a single way to encode also takes that as level 1.
inline EncodeOptions named_options(Text format, Text element, Text magic, Text level) {
  const bool names_only_level = level == "1" && format && !takes_level(parse_format(*format));
  return parse_encode_options(format, element, magic, names_only_level ? std::nullopt : level);
}

}  // namespace huff::bindings
