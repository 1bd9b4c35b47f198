#include "upload/field_parameters.hpp"

#include <api/text.hpp>

namespace huff::api {
namespace {

// Takes a value and the semicolon after it from the front of `text`.
std::string take_value(std::string_view& text) {
  text = trimmed(text);
  if (!text.starts_with('"')) {
    return std::string(trimmed(take_until(text, ';')));
  }
  std::string value;
  for (text.remove_prefix(1); !text.empty() && text.front() != '"'; text.remove_prefix(1)) {
    // Browsers and curl leave backslashes as they are, so only these two pairs are escapes.
    if (text.starts_with(R"(\")") || text.starts_with(R"(\\)")) {
      text.remove_prefix(1);
    }
    value += text.front();
  }
  take_until(text, ';');
  return value;
}

}  // namespace

std::optional<std::string> find_parameter(std::string_view field_value, std::string_view name) {
  std::string_view rest = field_value;
  for (auto end = rest.find_first_of(";="); end != std::string_view::npos;
       end = rest.find_first_of(";=")) {
    const bool has_value = rest[end] == '=';
    const std::string_view given_name = trimmed(take_until(rest, rest[end]));
    if (has_value) {
      std::string value = take_value(rest);
      if (equals_ignoring_case(given_name, name)) {
        return value;
      }
    }
  }
  return std::nullopt;
}

}  // namespace huff::api
