#include "target.hpp"

#include <algorithm>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

std::string_view without_origin(std::string_view path) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (equals_ignoring_case(path.substr(0, scheme.size()), scheme)) {
      const std::size_t slash = path.find('/', scheme.size());
      return slash == std::string_view::npos ? "/" : path.substr(slash);
    }
  }
  return path;
}

std::string decoded(std::string_view text) {
  auto bytes = percent_decoded(text);
  if (!bytes) {
    throw Problem(kBadParameter, "the query has a broken percent escape in " + excerpt(text));
  }
  return std::move(*bytes);
}

Problem unknown_name(std::string_view name, std::initializer_list<std::string_view> valid_names) {
  std::string list;
  for (const std::string_view valid : valid_names) {
    list.append(list.empty() ? "" : ", ").append(valid);
  }
  return {kBadParameter, "unknown query parameter " + excerpt(name) + "; this route takes " +
                             (list.empty() ? "none" : list)};
}

}  // namespace

Target split_target(std::string_view target) {
  const std::string_view path = take_until(target, '?');
  return {path.starts_with('/') ? path : without_origin(path), target};
}

Query::Query(std::string_view text, std::initializer_list<std::string_view> valid_names) {
  while (!text.empty()) {
    std::string_view parameter = take_until(text, '&');
    if (parameter.empty()) {
      continue;
    }
    std::string name = decoded(take_until(parameter, '='));
    if (std::find(valid_names.begin(), valid_names.end(), name) == valid_names.end()) {
      throw unknown_name(name, valid_names);
    }
    if ((*this)[name]) {
      throw Problem(kBadParameter, "the query gives " + excerpt(name) + " twice; give it once");
    }
    std::string value = decoded(parameter);
    // Error messages quote values, and would end at a zero byte.
    std::replace(value.begin(), value.end(), '\0', '?');
    parameters_.emplace_back(std::move(name), std::move(value));
  }
}

std::optional<std::string_view> Query::operator[](std::string_view name) const {
  for (const auto& [given_name, value] : parameters_) {
    if (given_name == name) {
      return value;
    }
  }
  return std::nullopt;
}

}  // namespace huff::api
