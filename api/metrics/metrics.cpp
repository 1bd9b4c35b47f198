#include <api/metrics.hpp>

#include <array>
#include <atomic>
#include <deque>
#include <map>
#include <mutex>
#include <vector>

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>
#include <api/dictionaries.hpp>
#include <archive/store.hpp>
#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "metrics/process_metrics.hpp"
#include "routes.hpp"

namespace huff::api {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Gauge;
using prometheus::Histogram;
using prometheus::Registry;

constexpr int kStatusLimit = 600;

template <typename Metric>
Family<Metric>& add_family(Registry& registry, const std::string& name, const std::string& help) {
  return prometheus::detail::Builder<Metric>().Name(name).Help(help).Register(registry);
}

Histogram::BucketBoundaries duration_buckets() {
  return {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1,
          0.25,   0.5,     1,      2.5,   5,      10,    30,   60,    300};
}

// Increment() and Decrement() ignore a negative amount.
void add(Gauge& gauge, int change) {
  if (change >= 0) {
    gauge.Increment(change);
  } else {
    gauge.Decrement(-change);
  }
}

// The series of each route.
class RequestSeries {
 public:
  explicit RequestSeries(Registry& registry)
      : requests_(add_family<Counter>(registry, "huffd_requests_total",
                                      "Requests by route and status.")) {
    auto& durations = add_family<Histogram>(registry, "huffd_request_duration_seconds",
                                            "Time from a request's header to its reply's end.");
    const auto add_route = [&](const std::string& label) {
      routes_.emplace_back(label, durations.Add({{"route", label}}, duration_buckets()));
    };
    for (const Route& route : routes()) {
      add_route(std::string(route.path));
      requests(routes_.size() - 1, 200);  // rate() needs a series to start from zero.
    }
    add_route("other");
  }

  Counter& requests(std::size_t route, int status) {
    std::atomic<Counter*>& known = routes_.at(route).requests.at(status);
    if (known == nullptr) {
      // Threads that race here get the same counter from the family.
      known = &requests_.Add({{"route", routes_[route].label}, {"status", std::to_string(status)}});
    }
    return *known;
  }

  Histogram& duration(std::size_t route) { return routes_.at(route).duration; }

 private:
  struct OfRoute {
    OfRoute(std::string route, Histogram& series) : label(std::move(route)), duration(series) {}

    std::string label;
    Histogram& duration;
    std::array<std::atomic<Counter*>, kStatusLimit> requests{};
  };

  Family<Counter>& requests_;
  std::deque<OfRoute> routes_;
};

// The series of each operation and format.
class CodingSeries {
 public:
  struct Counters {
    Counter& requests;
    Counter& original_bytes;
    Counter& compressed_bytes;
  };

  explicit CodingSeries(Registry& registry) {
    auto& requests =
        add_family<Counter>(registry, "huffd_operations_total", "Successful encodes and decodes.");
    auto& original = add_family<Counter>(registry, "huffd_original_bytes_total",
                                         "Uncompressed bytes of successful requests.");
    auto& compressed = add_family<Counter>(registry, "huffd_compressed_bytes_total",
                                           "Compressed bytes of successful requests.");
    for (const Operation operation : {Operation::encode, Operation::decode}) {
      for (const Format format : standard::formats()) {
        const prometheus::Labels labels = {{"operation", std::string(name(operation))},
                                           {"format", std::string(name(format))}};
        counters_.push_back({requests.Add(labels), original.Add(labels), compressed.Add(labels)});
      }
    }
  }

  [[nodiscard]] const Counters& of(Operation operation, Format format) const {
    return counters_[static_cast<std::size_t>(operation) * standard::formats().size() +
                     static_cast<std::size_t>(format)];
  }

 private:
  std::vector<Counters> counters_;
};

// The series of each client. Its name comes from the token file, never from a request.
class ClientSeries {
 public:
  struct Counters {
    Counter& requests;
    Counter& original_bytes;
  };

  explicit ClientSeries(Registry& registry)
      : requests_(add_family<Counter>(registry, "huffd_client_requests_total",
                                      "Requests with a valid token, whatever their status.")),
        original_bytes_(add_family<Counter>(registry, "huffd_client_original_bytes_total",
                                            "Uncompressed bytes of a client's successes.")) {}

  Counters of(std::string_view client_name) {
    const std::lock_guard lock(mutex_);
    auto known = counters_.find(client_name);
    if (known == counters_.end()) {
      const prometheus::Labels labels = {{"client", std::string(client_name)}};
      const Counters fresh = {requests_.Add(labels), original_bytes_.Add(labels)};
      known = counters_.emplace(client_name, fresh).first;
    }
    return known->second;
  }

 private:
  Family<Counter>& requests_;
  Family<Counter>& original_bytes_;
  std::mutex mutex_;
  std::map<std::string, Counters, std::less<>> counters_;
};

}  // namespace

struct Metrics::State {
  explicit State(const SpoolStore& store) : spools(store) {
    add_family<Gauge>(registry, "huffd_build_info", "The version and the code path in use.")
        .Add({{"version", std::string(version())}, {"cpu", std::string(name(active_cpu()))}})
        .Set(1);
  }

  const SpoolStore& spools;
  const std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  const ProcessMetrics process;
  Registry registry;
  RequestSeries requests{registry};
  CodingSeries coding{registry};
  Registry private_registry;
  ClientSeries clients{private_registry};
  Gauge& in_flight = add_family<Gauge>(registry, "huffd_requests_in_flight",
                                       "Requests under way, not counting probes and scrapes.")
                         .Add({});
  Gauge& connections =
      add_family<Gauge>(registry, "huffd_connections", "Open client connections.").Add({});
  Counter& dropped_log_lines = add_family<Counter>(registry, "huffd_log_lines_dropped_total",
                                                   "Log lines that standard error did not take.")
                                   .Add({});
  Counter& failed_reloads =
      add_family<Counter>(registry, "huffd_reload_failures_total",
                          "Token files and dictionary folders that a SIGHUP found unusable.")
          .Add({});
  Family<Gauge>& spool_bytes =
      add_family<Gauge>(registry, "huffd_spool_bytes", "What requests hold of the spool budgets.");
  Gauge& spool_memory = spool_bytes.Add({{"medium", "memory"}});
  Gauge& spool_disk = spool_bytes.Add({{"medium", "disk"}});
  Registry search_registry;
  Histogram& search_duration =
      add_family<Histogram>(search_registry, "huffd_archive_search_duration_seconds",
                            "Time from a read's header to its last line.")
          .Add({}, duration_buckets());
  Counter& searched_bytes =
      add_family<Counter>(search_registry, "huffd_archive_searched_bytes_total",
                          "Stored bytes that reads went through.")
          .Add({});
  Counter& damaged_files = add_family<Counter>(search_registry, "huffd_archive_damaged_files_total",
                                               "Times that a read met a damaged file.")
                               .Add({});
};

std::string_view name(Operation operation) {
  return operation == Operation::encode ? "encode" : "decode";
}

Metrics::Metrics(const SpoolStore& spools) : state_(std::make_unique<State>(spools)) {}

Metrics::~Metrics() = default;

void Metrics::count_request(std::size_t route, int status) {
  state_->requests.requests(route, status).Increment();
}

void Metrics::observe_duration(std::size_t route, std::chrono::duration<double> duration) {
  state_->requests.duration(route).Observe(duration.count());
}

void Metrics::count_coding(const Coding& coding) {
  const auto& counters = state_->coding.of(coding.operation, coding.format);
  counters.requests.Increment();
  counters.original_bytes.Increment(static_cast<double>(coding.original_bytes));
  counters.compressed_bytes.Increment(static_cast<double>(coding.compressed_bytes));
}

void Metrics::count_client(std::string_view client_name, int requests,
                           std::uint64_t original_bytes) {
  const auto counters = state_->clients.of(client_name);
  counters.requests.Increment(requests);
  counters.original_bytes.Increment(static_cast<double>(original_bytes));
}

void Metrics::add_requests_in_flight(int change) { add(state_->in_flight, change); }

void Metrics::add_connections(int change) { add(state_->connections, change); }

void Metrics::count_dropped_log_lines(std::uint64_t lines) {
  state_->dropped_log_lines.Increment(static_cast<double>(lines));
}

void Metrics::count_failed_reload() { state_->failed_reloads.Increment(); }

void Metrics::count_search(std::chrono::duration<double> duration, std::uint64_t read_bytes,
                           std::uint64_t damaged_files) {
  state_->search_duration.Observe(duration.count());
  state_->searched_bytes.Increment(static_cast<double>(read_bytes));
  state_->damaged_files.Increment(static_cast<double>(damaged_files));
}

Totals Metrics::totals(Operation operation, Format format) const {
  const auto& counters = state_->coding.of(operation, format);
  return {static_cast<std::uint64_t>(counters.requests.Value()),
          static_cast<std::uint64_t>(counters.original_bytes.Value()),
          static_cast<std::uint64_t>(counters.compressed_bytes.Value())};
}

std::chrono::duration<double> Metrics::uptime() const {
  return std::chrono::steady_clock::now() - state_->started;
}

std::string Metrics::open_text() const {
  state_->spool_memory.Set(static_cast<double>(state_->spools.memory_bytes()));
  state_->spool_disk.Set(static_cast<double>(state_->spools.disk_bytes()));
  const prometheus::TextSerializer serializer;
  return serializer.Serialize(state_->registry.Collect()) +
         serializer.Serialize(state_->process.collect().families);
}

std::string Metrics::private_text(const Dictionaries& dictionaries) const {
  Registry present;
  auto& info = add_family<Gauge>(present, "huffd_dictionary_info", "The loaded dictionaries.");
  for (const auto& [name, entry] : dictionaries.entries()) {
    info.Add({{"dictionary", entry->plain_name()}, {"id", std::to_string(entry->dictionary.id())}})
        .Set(1);
  }
  const prometheus::TextSerializer serializer;
  return serializer.Serialize(state_->private_registry.Collect()) +
         serializer.Serialize(present.Collect());
}

std::string Metrics::archive_text(const archive::Counters& counters) const {
  using Seconds = std::chrono::duration<double>;
  Samples samples;
  const auto add = [&](const std::string& suffix, auto value, const std::string& help) {
    samples.add("huffd_archive_" + suffix, static_cast<double>(value), help);
  };
  add("appends_total", counters.appends, "Bodies stored.");
  add("appended_bytes_total", counters.appended_bytes, "Their uncompressed bytes.");
  add("refused_appends_total", counters.refused_appends, "Bodies refused for lack of room.");
  add("failed_appends_total", counters.failed_appends, "Bodies whose write or sync failed.");
  add("syncs_total", counters.syncs, "Groups of bodies written and synced together.");
  add("sync_seconds_total", Seconds(counters.sync_time).count(), "The time that those took.");
  add("sealings_total", counters.sealings, "Journals sealed.");
  add("sealing_seconds_total", Seconds(counters.sealing_time).count(), "The time that those took.");
  add("sealed_original_bytes_total", counters.sealed_original_bytes, "Uncompressed bytes sealed.");
  add("sealed_stored_bytes_total", counters.sealed_stored_bytes, "Bytes of new sealed files.");
  add("failed_sealings_total", counters.failed_sealings, "Sealings that failed.");
  add("damaged_journals_total", counters.damaged_journals, "Journals found damaged.");
  add("expired_files_total", counters.expired_files, "Files removed for --archive-keep.");
  add("failed_sweeps_total", counters.failed_sweeps, "Failed searches for old or abandoned files.");
  add("open_archives", counters.open_archives, "Archives with a journal that takes appends.");
  add("waiting_journals", counters.waiting_journals, "Journals that wait to be sealed.");
  add("unsealed_bytes", counters.unsealed_bytes, "Uncompressed bytes in this process's journals.");
  const prometheus::TextSerializer serializer;
  return serializer.Serialize(samples.families) +
         serializer.Serialize(state_->search_registry.Collect());
}

}  // namespace huff::api
