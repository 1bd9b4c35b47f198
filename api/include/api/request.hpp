#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace huff::api {

// What the routes need of a request's header. All text is as the client sent it; a field that is
// absent is empty.
struct Request {
  std::string method;
  std::string target;
  std::string authorization;
  std::string content_encoding;
  std::string content_type;
  std::string request_id;
  std::optional<std::uint64_t> content_length;
};

}  // namespace huff::api
