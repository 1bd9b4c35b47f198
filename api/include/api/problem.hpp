#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include <api/reply.hpp>
#include <huff/error.hpp>

namespace huff::api {

struct ProblemKind {
  std::string_view code;
  Status status;
};

inline constexpr ProblemKind kBadRequest{"bad_request", {400, "Bad Request"}};
inline constexpr ProblemKind kBadParameter{"bad_parameter", {400, "Bad Request"}};
inline constexpr ProblemKind kUnauthorized{"unauthorized", {401, "Unauthorized"}};
inline constexpr ProblemKind kForbidden{"forbidden", {403, "Forbidden"}};
inline constexpr ProblemKind kNotFound{"not_found", {404, "Not Found"}};
inline constexpr ProblemKind kMethodNotAllowed{"method_not_allowed", {405, "Method Not Allowed"}};
inline constexpr ProblemKind kTimeout{"timeout", {408, "Request Timeout"}};
inline constexpr ProblemKind kTooLarge{"too_large", {413, "Content Too Large"}};
inline constexpr ProblemKind kUnsupportedEncoding{"unsupported_encoding",
                                                  {415, "Unsupported Media Type"}};
inline constexpr ProblemKind kUnsupportedType{"unsupported_type", kUnsupportedEncoding.status};
inline constexpr ProblemKind kHeaderTooLarge{"header_too_large",
                                             {431, "Request Header Fields Too Large"}};
// Only the log and the metrics show it. The number is the one that nginx uses.
inline constexpr ProblemKind kClientGone{"client_gone", {499, "Client Closed Request"}};
inline constexpr ProblemKind kInternal{"internal", {500, "Internal Server Error"}};
inline constexpr ProblemKind kOverloaded{"overloaded", {503, "Service Unavailable"}};
inline constexpr ProblemKind kSpoolFailed{"spool_failed", {507, "Insufficient Storage"}};
inline constexpr ProblemKind kArchiveFailed{"archive_failed", kSpoolFailed.status};

// Why a request fails. what() names the cause and what to do, and may quote the client's bytes.
class Problem : public std::runtime_error {
 public:
  Problem(ProblemKind kind, const std::string& detail) : std::runtime_error(detail), kind_(kind) {}
  // The problem that `error` stands for: itself, the library's, a lack of memory, or `internal`.
  static Problem of(const std::exception& error);
  explicit Problem(const Error& error);

  [[nodiscard]] const ProblemKind& kind() const { return kind_; }

  // RFC 9457.
  [[nodiscard]] Reply to_reply() const;

 private:
  ProblemKind kind_;
};

// error.what(), but in plain words for a failed allocation.
std::string cause_of(const std::exception& error);

}  // namespace huff::api
