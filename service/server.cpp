#include "server.hpp"

#include <csignal>
#include <deque>
#include <sstream>
#include <thread>
#include <vector>

#include <api/archives.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/signal_set.hpp>
#include <huff/huff.hpp>

#include "listener.hpp"
#include "log.hpp"
#include "net/capacity.hpp"
#include "reload.hpp"
#include "worker.hpp"

namespace huff::service {
namespace {

using namespace std::chrono_literals;

constexpr auto kDrainPollInterval = 10ms;
constexpr std::size_t kSearchesPerThread = 4;
// Each open archive has a journal, and another may wait to be sealed.
constexpr std::size_t kDescriptorsPerArchive = 2;

void rethrow(const std::exception_ptr& error) {
  if (error) {
    std::rethrow_exception(error);
  }
}

std::deque<Worker> make_workers(const Shared& shared, std::size_t count, std::size_t max_surplus) {
  std::deque<Worker> workers;
  while (workers.size() < count) {
    workers.emplace_back(shared, max_surplus / count);
  }
  return workers;
}

// Archives get up to a quarter of the descriptors.
archive::Options archive_options_for(const Config& config, std::size_t descriptor_limit) {
  archive::Options options = config.archives;
  options.max_open_archives =
      std::min(options.max_open_archives, descriptor_limit / 4 / kDescriptorsPerArchive);
  options.sealing_threads = (config.threads + 1) / 2;
  options.warn = [](const std::string& message) { log::event(log::Level::warn, message); };
  return options;
}

// The workers, the listener, and the course of a shutdown. The first worker runs on the calling
// thread, and also accepts connections and takes signals.
class Server {
 public:
  Server(const Config& config, api::Application& application, ConnectionLimits limits)
      : config_(config),
        archives_(application.archives),
        capacity_(limits.admitted),
        pool_(config.threads),
        shared_{application, capacity_, pool_, config.timeouts, config.trusted_proxies},
        workers_(make_workers(shared_, config.threads, limits.surplus)),
        signals_(workers_.front().executor(), SIGTERM, SIGINT),
        hangups_(workers_.front().executor(), SIGHUP),
        listener_({asio::ip::make_address(config.host), config.port}, workers_) {}

  ~Server() {
    stop();
    pool_.stop();  // Its jobs use the connections.
    if (archives_ != nullptr) {
      archives_->store.stop(0ms);  // So do its appends.
    }
  }

  void run() {
    for (auto worker = std::next(workers_.begin()); worker != workers_.end(); ++worker) {
      threads_.emplace_back([worker] { worker->run(); });
    }
    std::ostringstream greeting;
    greeting << "huffd " << version() << " listening on http://" << listener_.endpoint()
             << " threads=" << workers_.size() << " cpu=" << name(active_cpu())
             << " default_level=" << config_.level;
    if (config_.max_level) {
      greeting << " max_level=" << *config_.max_level;
    }
    log::event(log::Level::info, greeting.str());

    asio::co_spawn(workers_.front().executor(), listener_.run(), rethrow);
    asio::co_spawn(workers_.front().executor(), await_signals(), rethrow);
    asio::co_spawn(workers_.front().executor(), await_hangups(), rethrow);
    hold_back_reloads(false);
    workers_.front().run();
    hold_back_reloads(true);
  }

 private:
  Task<> await_signals() {
    co_await signals_.async_wait(kAwait);
    asio::co_spawn(workers_.front().executor(), drain(), rethrow);
    co_await signals_.async_wait(kAwait);
    log::event(log::Level::warn, "second signal: stopping at once");
    stop();
  }

  Task<> await_hangups() {
    const std::function<void()> reload = [this] { reload_files(config_, shared_.application); };
    for (;;) {
      co_await hangups_.async_wait(kAwait);
      co_await on_the_pool(reload);
    }
  }

  Task<> on_the_pool(const std::function<void()>& work) {
    const Tenant::IsAbandoned never = [] { return false; };
    Tenant tenant(pool_, workers_.front().executor());
    co_await tenant.take_turn(api::Work::moderate, work, never);
  }

  Task<> drain() {
    shared_.application.draining = true;
    log::event(log::Level::info, "draining");
    Timer timer(workers_.front().executor(), config_.drain_delay);
    co_await timer.async_wait(kAwait);

    listener_.close();
    for (Worker& worker : workers_) {
      worker.wind_down();
    }
    const Clock::time_point deadline = Clock::now() + config_.drain_timeout;
    while (connection_count() > 0 && Clock::now() < deadline) {
      timer.expires_after(kDrainPollInterval);
      co_await timer.async_wait(kAwait);
    }
    if (const std::size_t count = connection_count(); count > 0) {
      log::event(log::Level::warn,
                 "--drain-timeout has passed; connections cut off: " + std::to_string(count));
    }
    // What is left unsealed can be read all the same, and another replica or the next run seals it.
    bool is_sealed = archives_ == nullptr;
    const std::function<void()> seal = [&] {
      is_sealed = archives_->store.finish(kDrainPollInterval);
    };
    while (!is_sealed && Clock::now() < deadline) {
      co_await on_the_pool(seal);
    }
    log::event(log::Level::info, "stopped");
    stop();
  }

  [[nodiscard]] std::size_t connection_count() const {
    std::size_t count = 0;
    for (const Worker& worker : workers_) {
      count += worker.connection_count();
    }
    return count;
  }

  void stop() {
    for (Worker& worker : workers_) {
      worker.stop();
    }
  }

  const Config& config_;
  api::Archives* const archives_;
  Capacity capacity_;
  Pool pool_;
  const Shared shared_;
  std::deque<Worker> workers_;
  asio::basic_signal_set<LoopExecutor> signals_;
  asio::basic_signal_set<LoopExecutor> hangups_;
  Listener listener_;
  std::vector<std::jthread> threads_;  // Last, so that they are joined first.
};

}  // namespace

void run_server(const Config& config, api::Application& application) {
  const std::size_t descriptor_limit = raise_descriptor_limit();
  std::size_t free_descriptors = descriptor_limit;
  std::optional<api::Archives> archives;
  if (!config.archives.directory.empty()) {
    const archive::Options options = archive_options_for(config, descriptor_limit);
    free_descriptors -= options.max_open_archives * kDescriptorsPerArchive;
    try {
      application.archives = &archives.emplace(options, kSearchesPerThread * config.threads);
    } catch (const std::system_error& error) {
      throw std::runtime_error("--archive-dir " + options.directory + ": " + error.what());
    }
  }
  const ConnectionLimits limits =
      plan_connections(config.max_connections, free_descriptors, config.threads);
  Server server(config, application, limits);
  if (limits.admitted < config.max_connections) {
    log::event(log::Level::warn, "the limit of " + std::to_string(descriptor_limit) +
                                     " descriptors lowers --max-connections to " +
                                     std::to_string(limits.admitted));
  }
  server.run();
}

}  // namespace huff::service
