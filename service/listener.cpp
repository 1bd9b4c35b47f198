#include "listener.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "log.hpp"

namespace huff::service {
namespace {

using namespace std::chrono_literals;

constexpr int kAcceptsPerTurn = 32;
// Without descriptors, accept() fails at once while the client stays queued, which would spin.
constexpr auto kPauseAfterFailure = 20ms;
constexpr auto kWarningInterval = 10s;

}  // namespace

Listener::Listener(const Endpoint& endpoint, std::deque<Worker>& workers)
    : workers_(workers), acceptor_(workers.front().executor()) {
  try {
    acceptor_.open(endpoint.protocol());
    acceptor_.set_option(Acceptor::reuse_address(true));
    acceptor_.set_option(asio::ip::tcp::no_delay(true));  // Accepted sockets inherit it.
    acceptor_.non_blocking(true);
    acceptor_.bind(endpoint);
    acceptor_.listen();
  } catch (const boost::system::system_error& error) {
    std::ostringstream message;
    message << "cannot listen on " << endpoint << " (--host, --port): " << error.code().message();
    throw std::runtime_error(message.str());
  }
}

Task<> Listener::run() {
  Timer pause(acceptor_.get_executor());
  Clock::time_point next_warning;
  while (acceptor_.is_open()) {
    if (const error_code error = accept_waiting(kAcceptsPerTurn)) {
      if (Clock::now() >= next_warning) {
        log::event(log::Level::warn, "cannot accept connections for now: " + error.message());
        next_warning = Clock::now() + kWarningInterval;
      }
      pause.expires_after(kPauseAfterFailure);
      co_await pause.async_wait(kAwait);
    } else {
      co_await acceptor_.async_wait(Acceptor::wait_read, kAwaitError);
    }
  }
}

void Listener::close() {
  accept_waiting(Acceptor::max_listen_connections);
  acceptor_.close();
}

error_code Listener::accept_waiting(int most) {
  for (int i = 0; i < most; ++i) {
    Worker& worker = *std::min_element(workers_.begin(), workers_.end(),
                                       [](const Worker& left, const Worker& right) {
                                         return left.connection_count() < right.connection_count();
                                       });
    Socket socket(worker.executor());
    Endpoint client;
    error_code error;
    acceptor_.accept(socket, client, error);
    if (error == asio::error::would_block) {
      break;
    }
    if (!error) {
      worker.adopt(std::move(socket), client);
    } else if (error != asio::error::connection_aborted) {
      return error;
    }
  }
  return {};
}

}  // namespace huff::service
