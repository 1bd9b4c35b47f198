#include "routes.hpp"

#include <array>
#include <optional>

#include "handlers/handlers.hpp"

namespace huff::api {
namespace {

// A test holds openapi.json against this table.
constexpr Route kRoutes[] = {
    {"/encode", Names::optional, Methods::upload, Access::token, &handlers::encode},
    {"/decode", Names::optional, Methods::upload, Access::token, &handlers::decode},
    {"/stats", Names::none, Methods::read, Access::token, &handlers::totals},
    {"/stats", Names::optional, Methods::upload, Access::token, &handlers::analyse},
    {"/train", Names::optional, Methods::upload, Access::token, &handlers::train},
    {"/dictionaries", Names::optional, Methods::read, Access::token, &handlers::dictionaries},
    {"/archives", Names::optional, Methods::read, Access::token, &handlers::read_archives},
    {"/archives", Names::required, Methods::upload, Access::token, &handlers::append_lines},
    {"/healthz", Names::none, Methods::read, Access::probe, &handlers::health},
    {"/readyz", Names::none, Methods::read, Access::probe, &handlers::readiness},
    {"/metrics", Names::none, Methods::read, Access::probe, &handlers::metrics},
    {"/openapi.json", Names::none, Methods::read, Access::open, &handlers::openapi},
    {"/", Names::none, Methods::read, Access::open, &handlers::page},
    {"/web", Names::required, Methods::read, Access::open, &handlers::page_asset},
};

std::array<std::string_view, 2> names_of(Methods methods) {
  if (methods == Methods::read) {
    return {"GET", "HEAD"};
  }
  return {"POST", "PUT"};
}

// The NAME in `path`, perhaps empty, if `path` belongs to `route`.
std::optional<std::string_view> match_path(const Route& route, std::string_view path) {
  if (!path.starts_with(route.path)) {
    return std::nullopt;
  }
  path.remove_prefix(route.path.size());
  if (path.empty() && route.names != Names::required) {
    return path;
  }
  if (route.names != Names::none && path.starts_with('/')) {
    return path.substr(1);
  }
  return std::nullopt;
}

}  // namespace

std::span<const Route> routes() { return kRoutes; }

RouteMatch find_route(std::string_view method, std::string_view path) {
  RouteMatch match;
  for (const Route& route : kRoutes) {
    if (const auto name = match_path(route, path)) {
      const auto [first, second] = names_of(route.methods);
      match = {&route, method == first || method == second, *name};
      if (match.takes_method) {
        break;
      }
    }
  }
  return match;
}

std::string_view without_prefix(std::string_view path, std::string_view prefix) {
  if (prefix.empty() || !path.starts_with(prefix)) {
    return path;
  }
  const std::string_view rest = path.substr(prefix.size());
  return find_route("GET", rest).route != nullptr ? rest : path;
}

std::string allowed_methods(std::string_view path) {
  std::string list;
  for (const Route& route : kRoutes) {
    if (match_path(route, path)) {
      for (const std::string_view method : names_of(route.methods)) {
        list.append(list.empty() ? "" : ", ").append(method);
      }
    }
  }
  return list;
}

}  // namespace huff::api
