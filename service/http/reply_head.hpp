#pragma once

#include <string>
#include <string_view>

#include <api/reply.hpp>

namespace huff::service {

// How every reply begins, whatever its status.
inline constexpr std::string_view kReplyStart = "HTTP/1.1 ";

// How a reply is framed on its connection.
struct Framing {
  bool is_http_1_0;
  bool keep_alive;
};

// The status line and the fields, up to the empty line.
std::string format_head(const api::Reply& reply, std::string_view request_id, Framing framing);

}  // namespace huff::service
