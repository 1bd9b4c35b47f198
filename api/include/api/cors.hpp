#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <api/reply.hpp>
#include <api/request.hpp>

namespace huff::api {

// An origin as browsers write it, or "*". Throws std::invalid_argument that says what it expects.
std::string parse_origin(std::string_view text);

// Which other origins' pages may call the API and read its replies.
class Cors {
 public:
  // Allows none.
  Cors() = default;
  // `origins` come from parse_origin().
  explicit Cors(std::vector<std::string> origins);

  // Whether `request` is a browser's question before a call.
  static bool is_preflight(const Request& request);

  [[nodiscard]] bool allows(std::string_view origin) const;

  // The answer to an allowed preflight, for a route that takes `methods`.
  static Reply preflight_reply(const Request& request, std::string_view methods);

  // Every reply gets them, since a page must be able to read an error too.
  void add_fields(const Request& request, Reply& reply) const;

 private:
  std::vector<std::string> origins_;
  bool allows_all_ = false;
};

}  // namespace huff::api
