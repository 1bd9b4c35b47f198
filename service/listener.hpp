#pragma once

#include <deque>

#include "net/asio.hpp"
#include "worker.hpp"

namespace huff::service {

// Accepts connections, and deals each to the worker that has the fewest. It runs on the first.
class Listener {
 public:
  // Throws if it cannot listen there.
  Listener(const Endpoint& endpoint, std::deque<Worker>& workers);

  [[nodiscard]] Endpoint endpoint() const { return acceptor_.local_endpoint(); }

  // Accepts until close().
  Task<> run();
  // Takes in the clients that the kernel has already let connect, then refuses all others.
  void close();

 private:
  error_code accept_waiting(int most);

  std::deque<Worker>& workers_;
  Acceptor acceptor_;
};

}  // namespace huff::service
