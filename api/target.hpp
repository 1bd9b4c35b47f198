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
  using Names = std::initializer_list<std::string_view>;

  // Throws `bad_parameter` for a name that is not among `valid_names`, for a name given twice that
  // may not be, and for a broken percent escape. `form_options` count as further parameters.
  Query(std::string_view text, Names valid_names, std::span<const FormField> form_options = {},
        Names repeatable_names = {});

  [[nodiscard]] std::optional<std::string_view> operator[](std::string_view name) const;
  // These are found only here, in their order and with every byte.
  [[nodiscard]] std::span<const FormField> repeatable() const { return repeatable_; }

 private:
  void add(FormField parameter, Names valid_names);

  std::vector<FormField> parameters_;
  std::vector<FormField> repeatable_;
};

}  // namespace huff::api
