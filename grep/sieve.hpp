#pragma once

#include <re2/re2.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::grep {

// Rules out lines for patterns that have no good literal, such as [A-Z][a-z]+[0-9], in half of
// the time that RE2 takes.
class Sieve {
 public:
  // None for patterns that it cannot follow, or that RE2 refuses sooner. They are valid.
  static std::optional<Sieve> of(const std::vector<std::string>& patterns,
                                 const RE2::Options& options);

  // False only if no pattern matches.
  [[nodiscard]] bool passes(std::string_view line) const;

 private:
  // A set of steps for each byte.
  using Moves = std::array<std::uint64_t, 256>;

  bool add_alternative(std::string_view& pattern, const RE2::Options& options);

  Moves starts_{};
  Moves enters_{};  // From the step before.
  Moves stays_{};
  std::uint64_t last_steps_ = 0;
  unsigned steps_ = 0;
};

}  // namespace huff::grep
