#include "target.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <boost/url/parse.hpp>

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

Query::Query(std::string_view text, std::initializer_list<std::string_view> valid_names,
             std::span<const FormField> form_options) {
  if (!text.empty()) {
    // As part of a reference, because parse_query() of Boost 1.81 reads past the end of its view.
    const std::string reference = std::string("?").append(text);
    const auto url = boost::urls::parse_relative_ref(reference);
    if (!url || url->has_fragment()) {
      throw Problem(kBadParameter, "the query " + excerpt(text) +
                                       " has a broken percent escape, or a byte that needs one");
    }
    for (const auto parameter : url->encoded_params()) {
      if (!parameter.key.empty() || parameter.has_value) {
        add({parameter.key.decode(), parameter.value.decode()}, valid_names);
      }
    }
  }
  for (const FormField& option : form_options) {
    add(option, valid_names);
  }
}

void Query::add(FormField parameter, std::initializer_list<std::string_view> valid_names) {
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
