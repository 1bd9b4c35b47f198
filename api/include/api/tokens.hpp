#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace huff::api {

// The archives that a right covers.
struct Grant {
  [[nodiscard]] bool covers(std::string_view name) const;
  bool operator==(const Grant&) const = default;

  std::vector<std::string> patterns;  // Names, each of which may end in a *.
};

struct Rights {
  bool operator==(const Rights&) const = default;

  Grant append;
  Grant read;
};

// The bearer tokens that open the guarded routes, and whose they are.
class Tokens {
 public:
  struct Entry {
    std::string token;
    std::string client_name;
    Rights rights;
  };

  // Lets everyone in.
  Tokens() = default;

  // Each line is `TOKEN`, `TOKEN # NAME append=A,B-* read=*`, `# comment` or blank, and each word
  // after a token is optional. Throws std::invalid_argument, which quotes nothing of `lines`, for a
  // bad line, for no token at all, and if `lines` looks like a half-written successor of
  // `previous`.
  Tokens(std::string_view lines, const Tokens& previous);
  explicit Tokens(std::string_view lines) : Tokens(lines, Tokens()) {}

  // If everyone is let in, the entry has no name and all rights. Otherwise it throws `unauthorized`
  // unless the value of an Authorization field holds one of the tokens. The time it takes does not
  // depend on how much of a token is right.
  const Entry& check(std::string_view authorization) const;
  // Whether check() would pass.
  [[nodiscard]] bool admits(std::string_view authorization) const;

  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

 private:
  [[nodiscard]] const Entry* find(std::string_view authorization) const;
  [[nodiscard]] bool suggests_a_cut(std::string_view unended_line) const;

  std::vector<Entry> entries_;
  bool ends_with_line_feed_ = false;
};

}  // namespace huff::api
