#include "upload/part_header.hpp"

#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "upload/field_parameters.hpp"

namespace huff::api {
namespace {

// Browsers and curl escape these three and nothing else, not even the percent sign.
std::string without_form_escapes(std::string name) {
  for (const auto& [escape, plain] : {std::pair{"%22", "\""}, {"%0D", "\r"}, {"%0A", "\n"}}) {
    for (auto at = name.find(escape); at != std::string::npos; at = name.find(escape, at)) {
      name.replace(at, 3, plain);
    }
  }
  return name;
}

std::optional<std::string> file_name_in(std::string_view disposition) {
  // RFC 8187: charset'language'name.
  if (const auto extended = find_parameter(disposition, "filename*")) {
    if (auto name = percent_decoded(extended->substr(extended->rfind('\'') + 1))) {
      return name;
    }
  }
  auto name = find_parameter(disposition, "filename");
  return name ? std::optional(without_form_escapes(std::move(*name))) : std::nullopt;
}

void require_plain_bytes(std::string_view transfer_encoding) {
  for (const std::string_view plain : {"", "7bit", "8bit", "binary"}) {
    if (equals_ignoring_case(transfer_encoding, plain)) {
      return;
    }
  }
  throw Problem(kBadRequest, "a part of the multipart body has the Content-Transfer-Encoding " +
                                 excerpt(transfer_encoding) +
                                 "; send its bytes as they are, without that header");
}

}  // namespace

PartHeader parse_part_header(std::string_view lines) {
  PartHeader header;
  while (!lines.empty()) {
    std::string_view value = take_until(lines, '\n');
    const std::string_view name = trimmed(take_until(value, ':'));
    if (equals_ignoring_case(name, "Content-Disposition")) {
      header = {find_parameter(value, "name").value_or(""), file_name_in(value)};
    } else if (equals_ignoring_case(name, "Content-Transfer-Encoding")) {
      require_plain_bytes(trimmed(value));
    }
  }
  return header;
}

}  // namespace huff::api
