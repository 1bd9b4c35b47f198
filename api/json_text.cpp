#include <api/json_text.hpp>

#include <nlohmann/json.hpp>

namespace huff::api {

using nlohmann::json;

std::string json_string(std::string_view bytes) {
  return json(bytes).dump(-1, ' ', false, json::error_handler_t::replace);
}

std::string valid_utf8(std::string_view bytes) {
  return json::parse(json_string(bytes)).get<std::string>();
}

}  // namespace huff::api
