#include "http/reply_head.hpp"

#include <array>
#include <ctime>

namespace huff::service {
namespace {

// Enough for the status line and the fields that every reply has.
constexpr std::size_t kUsualHeadBytes = 256;

// Formatted once a second. The process stays in the "C" locale, whose names HTTP uses.
std::string_view http_date() {
  thread_local std::time_t formatted_at = 0;
  thread_local std::array<char, sizeof "Thu, 01 Jan 1970 00:00:00 GMT"> text{};
  if (const std::time_t now = std::time(nullptr); now != formatted_at) {
    std::tm parts{};
    std::strftime(text.data(), text.size(), "%a, %d %b %Y %T GMT", gmtime_r(&now, &parts));
    formatted_at = now;
  }
  return {text.data(), text.size() - 1};
}

}  // namespace

// Beast's serializer would allocate for each field, and cannot send a file without copying it.
std::string format_head(const api::Reply& reply, std::string_view request_id, Framing framing) {
  std::string head;
  head.reserve(kUsualHeadBytes + reply.fields.size());
  head.append(kReplyStart).append(std::to_string(reply.status.code));
  head.append(" ").append(reply.status.reason);
  head.append("\r\nDate: ").append(http_date());
  if (reply.status.code != api::kNoContent.code && reply.status.code != api::kNotModified.code) {
    head.append("\r\nContent-Type: ").append(reply.content_type);
    head.append("\r\nContent-Length: ").append(std::to_string(reply.body_bytes()));
  }
  head.append("\r\nX-Request-ID: ").append(request_id);
  if (!framing.keep_alive) {
    head.append("\r\nConnection: close");
  } else if (framing.is_http_1_0) {
    head.append("\r\nConnection: keep-alive");
  }
  head.append("\r\n").append(reply.fields).append("\r\n");
  return head;
}

}  // namespace huff::service
