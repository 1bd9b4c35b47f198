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
  std::string host;
  std::string accept_encoding;
  std::string authorization;
  std::string content_encoding;
  std::string content_type;
  std::string request_id;
  std::string forwarded_for;
  std::string traceparent;
  std::string origin;
  std::string known_etags;       // If-None-Match.
  std::string asked_for_fields;  // Access-Control-Request-Headers.
  std::optional<std::uint64_t> content_length;
  bool has_content_range = false;
  bool asks_for_method = false;  // It has an Access-Control-Request-Method.
};

}  // namespace huff::api
