#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace huff::service {

// An IPv6 address. One of IPv4 is mapped to ::ffff:0:0/96, as a dual-stack socket reports it.
using IpAddress = std::array<std::uint8_t, 16>;

std::optional<IpAddress> parse_ip_address(std::string_view text);

// The addresses that share their first `prefix_bits` bits with `base`.
struct Network {
  IpAddress base;
  unsigned prefix_bits;

  [[nodiscard]] bool contains(const IpAddress& address) const;
};

// "10.0.0.0/8", "fd00::/8", or one address. Throws std::invalid_argument that says what it expects.
Network parse_network(std::string_view text);

}  // namespace huff::service
