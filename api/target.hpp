#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace huff::api {

// The parts of a request target, still percent-encoded.
struct Target {
  std::string_view path;
  std::string_view query;
};

// Takes "/path?query" or "http://host/path?query". Anything else comes back as a path that no
// route has.
Target split_target(std::string_view target);

// The parameters of a query string.
class Query {
 public:
  // Throws `bad_parameter` for a name that is not among `valid_names`, for a name given twice, and
  // for a broken percent escape.
  Query(std::string_view text, std::initializer_list<std::string_view> valid_names);

  [[nodiscard]] std::optional<std::string_view> operator[](std::string_view name) const;

 private:
  std::vector<std::pair<std::string, std::string>> parameters_;
};

}  // namespace huff::api
