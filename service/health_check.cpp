#include "health_check.hpp"

#include <sstream>
#include <stdexcept>
#include <utility>

#include <boost/asio/ip/tcp.hpp>

namespace huff::service {
namespace {

namespace ip = boost::asio::ip;

constexpr std::chrono::seconds kTimeout{3};

// A server that listens on every address is asked on loopback.
ip::address address_to_ask(const std::string& host) {
  ip::address address = ip::make_address(host);
  if (!address.is_unspecified()) {
    return address;
  }
  return address.is_v4() ? ip::address(ip::address_v4::loopback()) : ip::address_v6::loopback();
}

}  // namespace

void check_health(const Config& config) {
  const ip::tcp::endpoint server(address_to_ask(config.host), config.port);
  ip::tcp::iostream stream;
  stream.expires_after(kTimeout);
  stream.connect(server);
  std::ostringstream request;
  request << "GET /healthz HTTP/1.1\r\nHost: " << server << "\r\nConnection: close\r\n\r\n";
  stream << request.str() << std::flush;

  constexpr std::string_view kHealthy = "HTTP/1.1 200 ";
  std::string start(kHealthy.size(), '\0');
  stream.read(start.data(), std::ssize(start));
  if (start != kHealthy) {
    std::ostringstream message;
    message << "the server at " << server << " is not healthy: "
            << (stream.error() ? stream.error().message() : "its answer is not 200");
    throw std::runtime_error(message.str());
  }
}

}  // namespace huff::service
