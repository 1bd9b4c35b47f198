#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace huff::api {

// What the header of a part of a multipart body says about it.
struct PartHeader {
  std::string name;
  std::optional<std::string> file_name;

  // curl's `-F 'file=<PATH'` and the clients generated from openapi.json send no file name.
  [[nodiscard]] bool is_file() const { return file_name || name == "file"; }
};

// Throws `bad_request` if the part's content is not the bytes that it stands for.
PartHeader parse_part_header(std::string_view lines);

}  // namespace huff::api
