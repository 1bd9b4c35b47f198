#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace huff {

enum class ErrorCode {
  bad_parameter,        // An option has no such value, or the format lacks the option.
  too_large,            // A limit, the output buffer or a format's counter is too small.
  unknown_format,       // The input starts with no known magic.
  unsupported_version,  // A version, flag or block type that this release does not know.
  truncated,            // The input ends early.
  corrupt,              // The input contradicts its format or its checksum.
  overloaded,           // A spool budget is used up.
  spool_failed,         // The disk refused a spool file.
  internal,
  unknown_dictionary,  // The input needs a dictionary that is missing, or another one.
};

// The enumerator's own name, as in huffd's error replies.
std::string_view name(ErrorCode code);

// The option that a `too_large` ran into, if raising one would help.
enum class Limit { none, max_size_bytes };

// What every call of the library throws. what() names the cause.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& detail, Limit limit = Limit::none)
      : std::runtime_error(detail), code_(code), limit_(limit) {}

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }
  [[nodiscard]] Limit limit() const noexcept { return limit_; }

 private:
  ErrorCode code_;
  Limit limit_;
};

}  // namespace huff
