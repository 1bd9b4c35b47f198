#include "net/network.hpp"

#include <arpa/inet.h>

#include <charconv>
#include <stdexcept>
#include <string>

namespace huff::service {
namespace {

constexpr unsigned kAddressBits = 128;
constexpr unsigned kIpv4Bits = 32;

bool is_ipv4(std::string_view address) { return address.find(':') == std::string_view::npos; }

}  // namespace

std::optional<IpAddress> parse_ip_address(std::string_view text) {
  const std::string as_ipv6 = std::string(is_ipv4(text) ? "::ffff:" : "").append(text);
  IpAddress address{};
  if (text.find_first_of(".:") == std::string_view::npos ||
      inet_pton(AF_INET6, as_ipv6.c_str(), address.data()) != 1) {
    return std::nullopt;
  }
  return address;
}

bool Network::contains(const IpAddress& address) const {
  for (unsigned bit = 0; bit < prefix_bits; ++bit) {
    if (((address[bit / 8] ^ base[bit / 8]) & (0x80U >> (bit % 8))) != 0) {
      return false;
    }
  }
  return true;
}

Network parse_network(std::string_view text) {
  const std::string_view address = text.substr(0, text.find('/'));
  const auto base = parse_ip_address(address);
  const unsigned most_bits = is_ipv4(address) ? kIpv4Bits : kAddressBits;
  unsigned bits = most_bits;
  bool has_valid_length = true;
  if (address.size() < text.size()) {
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data() + address.size() + 1, last, bits);
    has_valid_length = error == std::errc() && end == last && bits <= most_bits;
  }
  if (!base || !has_valid_length) {
    throw std::invalid_argument("a range of addresses, such as 10.0.0.0/8 or fd00::/8");
  }
  return {*base, kAddressBits - most_bits + bits};
}

}  // namespace huff::service
