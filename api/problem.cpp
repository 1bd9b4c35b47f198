#include <api/problem.hpp>

#include <new>
#include <system_error>

#include <api/json_text.hpp>

namespace huff::api {
namespace {

ProblemKind kind_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::bad_parameter:
      return kBadParameter;
    case ErrorCode::too_large:
      return kTooLarge;
    case ErrorCode::unknown_format:
    case ErrorCode::unsupported_version:
    case ErrorCode::truncated:
    case ErrorCode::corrupt:
    case ErrorCode::unknown_dictionary:
      return {name(code), kUnprocessable};
    case ErrorCode::overloaded:
      return kOverloaded;
    case ErrorCode::spool_failed:
      return kSpoolFailed;
    case ErrorCode::internal:
      break;
  }
  return kInternal;
}

// The library knows the cause, but not the flags of this service.
std::string_view advice_on(const Error& error) {
  switch (error.code()) {
    case ErrorCode::too_large:
      return error.limit() == Limit::max_size_bytes ? " (--max-size)" : "";
    case ErrorCode::overloaded:
      return "; try again later, or raise --spool-disk or the descriptor limit";
    case ErrorCode::spool_failed:
      return "; the server's --spool-dir needs attention";
    default:
      return "";
  }
}

bool is_lack_of_memory(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
}

}  // namespace

Problem::Problem(const Error& error)
    : Problem(kind_of(error.code()), std::string(error.what()).append(advice_on(error))) {}

Problem Problem::of(const std::exception& error) {
  if (const auto* problem = dynamic_cast<const Problem*>(&error)) {
    return *problem;
  }
  if (const auto* library_error = dynamic_cast<const Error*>(&error)) {
    return Problem(*library_error);
  }
  if (is_lack_of_memory(error)) {
    return {kOverloaded, "the server is out of memory; try again later, or at a lower level"};
  }
  if (const auto* failure = dynamic_cast<const std::system_error*>(&error);
      failure != nullptr && failure->code() == std::errc::too_many_files_open) {
    return {kOverloaded, "the server is out of descriptors; try again later"};
  }
  return {kInternal, std::string("the server failed: ") + error.what()};
}

Reply Problem::to_reply() const {
  Reply reply{
      .status = kind_.status,
      .content_type = "application/problem+json",
      .text = "{\"title\":" + json_string(kind_.status.reason) +
              ",\"status\":" + std::to_string(kind_.status.code) +
              ",\"detail\":" + json_string(what()) + ",\"code\":" + json_string(kind_.code) + "}\n",
  };
  reply.add_field("X-Content-Type-Options", "nosniff");
  if (kind_.code == kOverloaded.code) {
    reply.add_field("Retry-After", "1");
  } else if (kind_.code == kUnauthorized.code) {
    reply.add_field("WWW-Authenticate", "Bearer realm=\"huffd\"");
  } else if (kind_.code == kUnsupportedEncoding.code) {
    reply.add_field("Accept-Encoding", "gzip, zstd, br, deflate, identity");
  }
  return reply;
}

std::string cause_of(const std::exception& error) {
  return is_lack_of_memory(error) ? "out of memory" : error.what();
}

}  // namespace huff::api
