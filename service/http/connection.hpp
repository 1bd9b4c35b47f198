#pragma once

#include <span>
#include <string>

#include <api/exchange.hpp>

#include "config.hpp"
#include "http/request_parser.hpp"
#include "net/asio.hpp"
#include "net/capacity.hpp"
#include "net/channel.hpp"
#include "net/input_buffer.hpp"

namespace huff::service {

// What all connections of all threads share.
struct Shared {
  api::Application& application;
  Capacity& capacity;
  Pool& pool;
  Timeouts timeouts;
  std::span<const Network> trusted_proxies;
};

// The HTTP conversation with one client. It stays on the event loop of its socket, but for the
// turns that it spends on the pool.
class Connection {
 public:
  Connection(Socket socket, const Endpoint& client, const Shared& shared, BufferPool& buffers,
             Scheduler& scheduler);
  ~Connection();

  // Serves requests until the connection ends.
  Task<> run();

  [[nodiscard]] bool admitted() const { return ticket_.admitted(); }
  // Ends it after the request under way, or very soon if there is none.
  void wind_down();
  // Ends it now. Only for one that is not admitted, and so is never on the pool.
  void abort() { channel_.abort(); }

 private:
  // What follows a request.
  enum class Next { request, linger, close };

  Task<bool> await_request();
  Task<Next> serve_request();
  Task<std::optional<api::Problem>> read_header();
  Task<> read_body(api::Exchange& exchange, Tenant& tenant);
  Task<Io> work_until_reply(api::Exchange& exchange, Tenant& tenant);
  Io work_for_a_turn(api::Exchange& exchange, const Tenant& tenant);
  bool feed_body(api::Exchange& exchange);
  void skip_buffered_body();
  void pass_body(std::size_t size_bytes);
  [[nodiscard]] std::uint64_t expected_body_bytes() const;
  [[nodiscard]] Clock::duration idle_allowance() const;
  void log_request(const api::Exchange& exchange, std::uint64_t sent_bytes, Io delivery) const;

  const Shared& shared_;
  Capacity::Ticket ticket_;
  Channel channel_;
  InputBuffer input_;
  RequestParser parser_;
  const std::string peer_;
  std::uint64_t received_body_bytes_ = 0;
  bool idle_ = false;
  bool winding_down_ = false;
};

}  // namespace huff::service
