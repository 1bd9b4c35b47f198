#include "http/provenance.hpp"

#include <algorithm>

#include <api/text.hpp>

namespace huff::service {
namespace {

bool is_among(std::string_view text, std::span<const Network> networks) {
  const auto address = parse_ip_address(text.substr(0, text.find('%')));  // Without its zone.
  return address && std::any_of(networks.begin(), networks.end(),
                                [&](const Network& network) { return network.contains(*address); });
}

bool is_hexadecimal(std::string_view text, std::size_t digits) {
  return text.size() == digits &&
         text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

bool is_id(std::string_view text, std::size_t digits) {
  return is_hexadecimal(text, digits) && text.find_first_not_of('0') != std::string_view::npos;
}

}  // namespace

std::string_view client_address(std::string_view peer, std::string_view forwarded_for,
                                std::span<const Network> trusted_proxies) {
  std::string_view client = peer;
  while (!forwarded_for.empty() && is_among(client, trusted_proxies)) {
    const std::size_t start = forwarded_for.rfind(',') + 1;  // 0 without a comma.
    // Some proxies write "192.0.2.1:4711".
    const std::string_view hop = api::without_port(api::trimmed(forwarded_for.substr(start)));
    if (!parse_ip_address(hop)) {
      break;
    }
    client = hop;
    forwarded_for = forwarded_for.substr(0, start > 0 ? start - 1 : 0);
  }
  return client;
}

std::string_view trace_id_of(std::string_view traceparent) {
  constexpr std::size_t kVersion0Bytes = 55;  // Later versions may add parts.
  std::string_view rest = traceparent;
  const std::string_view version = api::take_until(rest, '-');
  const std::string_view trace_id = api::take_until(rest, '-');
  const std::string_view parent_id = api::take_until(rest, '-');
  const std::string_view flags = api::take_until(rest, '-');
  const bool is_valid = is_hexadecimal(version, 2) && version != "ff" && is_id(trace_id, 32) &&
                        is_id(parent_id, 16) && is_hexadecimal(flags, 2) &&
                        (version != "00" || traceparent.size() == kVersion0Bytes);
  return is_valid ? trace_id : std::string_view();
}

}  // namespace huff::service
