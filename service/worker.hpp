#pragma once

#include <atomic>
#include <deque>
#include <list>
#include <memory>

#include "http/connection.hpp"
#include "net/asio.hpp"

namespace huff::service {

// An event loop and its connections. Any thread may call the public members.
class Worker {
 public:
  // It keeps at most `max_surplus` connections that are past the cap.
  Worker(const Shared& shared, std::size_t max_surplus);

  [[nodiscard]] LoopExecutor executor() { return context_.get_executor(); }
  [[nodiscard]] std::size_t connection_count() const { return connection_count_; }

  // Runs the loop on the calling thread until stop().
  void run();
  void stop() { context_.stop(); }

  // Serves `socket`, which must belong to executor().
  void adopt(Socket socket, const Endpoint& client);
  // Has each connection end after its request under way.
  void wind_down();

 private:
  Task<> serve(Socket socket, Endpoint client);
  void note_surplus(const std::shared_ptr<Connection>& connection);

  const Shared& shared_;
  const std::size_t max_surplus_;
  std::atomic<std::size_t> connection_count_ = 0;
  // The order matters: the connections end before their loop.
  BufferPool buffers_;
  asio::io_context context_{1};
  std::list<std::shared_ptr<Connection>> connections_;
  std::deque<std::weak_ptr<Connection>> latest_surplus_;
  Scheduler scheduler_{executor()};
};

}  // namespace huff::service
