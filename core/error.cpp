#include <huff/error.hpp>

namespace huff {

std::string_view name(ErrorCode code) {
  switch (code) {
    case ErrorCode::bad_parameter:
      return "bad_parameter";
    case ErrorCode::too_large:
      return "too_large";
    case ErrorCode::unknown_format:
      return "unknown_format";
    case ErrorCode::unsupported_version:
      return "unsupported_version";
    case ErrorCode::truncated:
      return "truncated";
    case ErrorCode::corrupt:
      return "corrupt";
    case ErrorCode::overloaded:
      return "overloaded";
    case ErrorCode::spool_failed:
      return "spool_failed";
    case ErrorCode::unknown_dictionary:
      return "unknown_dictionary";
    case ErrorCode::internal:
      break;
  }
  return "internal";
}

}  // namespace huff
