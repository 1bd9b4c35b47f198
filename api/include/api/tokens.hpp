#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace huff::api {

// The bearer tokens that open the guarded routes.
class Tokens {
 public:
  // Lets everyone in.
  Tokens() = default;

  // One token a line. Throws std::invalid_argument if there is none, or if one could never be sent.
  explicit Tokens(std::string_view lines);

  // Throws `unauthorized` unless the value of an Authorization field holds one of the tokens. The
  // time it takes does not depend on how much of a token is right.
  void check(std::string_view authorization) const;

 private:
  std::vector<std::string> tokens_;
};

}  // namespace huff::api
