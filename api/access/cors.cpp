#include <api/cors.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <api/text.hpp>
#include <boost/url/grammar/ci_string.hpp>
#include <boost/url/parse.hpp>

namespace huff::api {
namespace {

namespace urls = boost::urls;

constexpr std::string_view kAll = "*";
// A script sees only a few fields of a reply, unless they are named.
constexpr std::string_view kExposedFields =
    "Huff-Format, Huff-Level, Huff-Original-Size, Huff-Compressed-Size, Huff-Space-Saving, "
    "Huff-Dictionary, Huff-Checksum, Huff-Damaged-Files, Content-Disposition, ETag, Retry-After, "
    "WWW-Authenticate, X-Request-ID";
// Spares most preflights, and a changed flag still takes hold soon.
constexpr std::string_view kPreflightSeconds = "600";

bool is_list_of_field_names(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
    return is_token_character(c) || c == ',' || c == ' ';
  });
}

}  // namespace

std::string parse_origin(std::string_view text) {
  if (text == kAll) {
    return std::string(text);
  }
  const auto url = urls::parse_absolute_uri(text);
  if (!url || url->encoded_host().empty() || url->has_userinfo() || url->has_query() ||
      url->encoded_path().size() > 1 || text.find('*') != std::string_view::npos ||
      (url->has_port() && url->port_number() == 0)) {
    throw std::invalid_argument("an origin such as https://example.com:8443, or *");
  }
  std::string origin = std::string(url->scheme()) + "://" + std::string(url->encoded_host());
  std::transform(origin.begin(), origin.end(), origin.begin(), urls::grammar::to_lower);
  const bool is_implied = (url->scheme_id() == urls::scheme::http && url->port_number() == 80) ||
                          (url->scheme_id() == urls::scheme::https && url->port_number() == 443);
  return url->has_port() && !is_implied ? origin + ':' + std::to_string(url->port_number())
                                        : origin;
}

Cors::Cors(std::vector<std::string> origins)
    : origins_(std::move(origins)),
      allows_all_(std::count(origins_.begin(), origins_.end(), kAll) > 0) {}

bool Cors::is_preflight(const Request& request) {
  return request.method == "OPTIONS" && !request.origin.empty() && request.asks_for_method;
}

bool Cors::allows(std::string_view origin) const {
  return allows_all_ || std::count(origins_.begin(), origins_.end(), origin) > 0;
}

Reply Cors::preflight_reply(const Request& request, std::string_view methods) {
  Reply reply{.status = kNoContent};
  reply.add_field("Access-Control-Allow-Methods", methods);
  // Fields that huffd does not know do no harm, and tracing libraries add some to every call.
  if (is_list_of_field_names(request.asked_for_fields)) {
    reply.add_field("Access-Control-Allow-Headers", request.asked_for_fields);
  }
  reply.add_field("Access-Control-Max-Age", kPreflightSeconds);
  return reply;
}

void Cors::add_fields(const Request& request, Reply& reply) const {
  if (!origins_.empty() && !allows_all_) {
    reply.add_field("Vary", "Origin");
  }
  if (allows(request.origin)) {
    reply.add_field("Access-Control-Allow-Origin", allows_all_ ? kAll : request.origin);
    reply.add_field("Access-Control-Expose-Headers", kExposedFields);
  }
}

}  // namespace huff::api
