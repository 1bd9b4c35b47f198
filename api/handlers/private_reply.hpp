#pragma once

#include <nlohmann/json.hpp>

#include <api/reply.hpp>

namespace huff::api::handlers {

using Json = nlohmann::ordered_json;

// Keeps a reply out of caches, and out of another origin's script and style tags.
inline Reply private_reply(std::string_view content_type) {
  Reply reply{.content_type = content_type};
  reply.add_field("Cache-Control", "no-store");
  reply.add_field("X-Content-Type-Options", "nosniff");
  reply.add_field("Cross-Origin-Resource-Policy", "same-origin");
  return reply;
}

// Puts U+FFFD where a string is not UTF-8.
inline Reply json_reply(const Json& body) {
  Reply reply = private_reply("application/json");
  reply.text = body.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  return reply;
}

}  // namespace huff::api::handlers
