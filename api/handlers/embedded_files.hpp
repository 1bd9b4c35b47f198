#pragma once

#include <span>
#include <string_view>

namespace huff::api {

struct EmbeddedFile {
  std::string_view path;  // Relative to api/.
  std::string_view content;
};

// openapi.json and everything in web/. The build generates the definition with embed_files.cmake.
std::span<const EmbeddedFile> embedded_files();

}  // namespace huff::api
