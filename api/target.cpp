#include "target.hpp"

#include <algorithm>
#include <string>
#include <utility>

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

Problem unknown_name(std::string_view name, Query::Names valid_names) {
  std::string list;
  for (const std::string_view valid : valid_names) {
    list.append(list.empty() ? "" : ", ").append(valid);
  }
  return {kBadParameter, "unknown query parameter " + excerpt(name) + "; this route takes " +
                             (list.empty() ? "none" : list)};
}

// As forms and every client's library write it. Boost.URL would refuse the brackets and bars that
// browsers leave unescaped in a regular expression.
std::string decoded(std::string_view text) {
  std::string escaped(text);
  std::ranges::replace(escaped, '+', ' ');
  if (auto bytes = percent_decoded(escaped)) {
    return std::move(*bytes);
  }
  throw Problem(kBadParameter,
                "the query has a broken percent escape in " + excerpt(text) + "; write a % as %25");
}

}  // namespace

Target split_target(std::string_view target) {
  const std::string_view path = take_until(target, '?');
  return {path.starts_with('/') ? path : without_origin(path), target};
}

Query::Query(std::string_view text, Names valid_names, std::span<const FormField> form_options,
             Names repeatable_names) {
  while (!text.empty()) {
    std::string_view rest = take_until(text, '&');
    if (rest.empty()) {
      continue;
    }
    FormField parameter{decoded(take_until(rest, '=')), decoded(rest)};
    if (std::ranges::count(repeatable_names, parameter.name) > 0) {
      repeatable_.push_back(std::move(parameter));
    } else {
      add(std::move(parameter), valid_names);
    }
  }
  for (const FormField& option : form_options) {
    add(option, valid_names);
  }
}

void Query::add(FormField parameter, Names valid_names) {
  if (std::find(valid_names.begin(), valid_names.end(), parameter.name) == valid_names.end()) {
    throw unknown_name(parameter.name, valid_names);
  }
  if ((*this)[parameter.name]) {
    throw Problem(kBadParameter,
                  "the request gives " + excerpt(parameter.name) + " twice; give it once");
  }
  // Error messages quote values, and would end at a zero byte.
  std::replace(parameter.value.begin(), parameter.value.end(), '\0', '?');
  parameters_.push_back(std::move(parameter));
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
