#include "worker.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/post.hpp>

#include "log.hpp"

namespace huff::service {

Worker::Worker(const Shared& shared, std::size_t max_surplus)
    : shared_(shared), max_surplus_(max_surplus) {}

void Worker::run() {
  const auto keep_running = asio::make_work_guard(context_);
  context_.run();
}

void Worker::adopt(Socket socket, const Endpoint& client) {
  ++connection_count_;
  asio::co_spawn(executor(), serve(std::move(socket), client), asio::detached);
}

void Worker::wind_down() {
  asio::post(executor(), [this] {
    for (const auto& connection : connections_) {
      connection->wind_down();
    }
  });
}

Task<> Worker::serve(Socket socket, Endpoint client) {
  auto entry = connections_.end();
  try {
    entry = connections_.insert(entry, std::make_shared<Connection>(std::move(socket), client,
                                                                    shared_, buffers_, scheduler_));
    if (!(*entry)->admitted()) {
      note_surplus(*entry);
    }
    co_await (*entry)->run();
  } catch (const std::exception& error) {
    log::event(log::Level::error, std::string("a connection failed: ") + error.what());
  }
  if (entry != connections_.end()) {
    connections_.erase(entry);
  }
  --connection_count_;
}

// The oldest gives way, so no number of silent or slow sockets can lock a health check out.
void Worker::note_surplus(const std::shared_ptr<Connection>& connection) {
  latest_surplus_.push_back(connection);
  if (latest_surplus_.size() > max_surplus_) {
    if (const auto oldest = latest_surplus_.front().lock(); oldest && !oldest->admitted()) {
      oldest->abort();
    }
    latest_surplus_.pop_front();
  }
}

}  // namespace huff::service
