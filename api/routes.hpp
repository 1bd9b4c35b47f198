#pragma once

#include <span>
#include <string>
#include <string_view>

#include "handler.hpp"

namespace huff::api {

enum class Methods {
  read,    // GET and HEAD.
  upload,  // POST and PUT.
};

enum class Access {
  probe,  // For monitors: needs no token, and is answered past the connection cap too.
  open,
  token,
};

enum class Names {
  none,
  optional,  // The path may go on with "/NAME".
  required,
};

struct Route {
  std::string_view path;
  Names names;
  Methods methods;
  Access access;
  Handler handler;
};

std::span<const Route> routes();

struct RouteMatch {
  const Route* route = nullptr;  // Null if no route has the path.
  bool takes_method = false;
  std::string_view name = {};  // Not decoded.
};

RouteMatch find_route(std::string_view method, std::string_view path);

// `path` as find_route() takes it: without `prefix`, if a route lies under that.
std::string_view without_prefix(std::string_view path, std::string_view prefix);

// The value of the Allow field for `path`.
std::string allowed_methods(std::string_view path);

}  // namespace huff::api
