#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "form_field.hpp"

namespace huff::api {

// The parts of a request target, still percent-encoded.
struct Target {
  std::string_view path;
  std::string_view query;
};

// Takes "/path?query" or "http://host/path?query". Anything else comes back as a path that no
// route has. Boost.URL would refuse the raw UTF-8 that curl sends in a name.
Target split_target(std::string_view target);

// The parameters of a query string.
class Query {
 public:
  // Throws `bad_parameter` for a name that is not among `valid_names`, for a name given twice, and
  // for a broken percent escape. `form_options` count as further parameters.
  Query(std::string_view text, std::initializer_list<std::string_view> valid_names,
        std::span<const FormField> form_options = {});

  [[nodiscard]] std::optional<std::string_view> operator[](std::string_view name) const;

 private:
  void add(FormField parameter, std::initializer_list<std::string_view> valid_names);

  std::vector<FormField> parameters_;
};

}  // namespace huff::api
