#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include <huff/options.hpp>
#include <huff/spool.hpp>

namespace huff::archive {
struct Counters;
}

namespace huff::api {

class Dictionaries;

enum class Operation { encode, decode };

std::string_view name(Operation operation);

// A whole stream that was encoded or decoded.
struct Coding {
  Operation operation;
  Format format;
  std::uint64_t original_bytes;
  std::uint64_t compressed_bytes;
};

struct Totals {
  std::uint64_t requests = 0;
  std::uint64_t original_bytes = 0;
  std::uint64_t compressed_bytes = 0;
};

// The counters behind both /stats and /metrics. Thread-safe.
class Metrics {
 public:
  // `spools` must outlive it.
  explicit Metrics(const SpoolStore& spools);
  ~Metrics();

  // `route` is a position in routes(), or one past the last for a request that matched none.
  void count_request(std::size_t route, int status);
  void observe_duration(std::size_t route, std::chrono::duration<double> duration);
  void count_coding(const Coding& coding);
  // With zeros, it only starts the client's series, which rate() needs.
  void count_client(std::string_view client_name, int requests, std::uint64_t original_bytes);
  void add_requests_in_flight(int change);
  void add_connections(int change);
  void count_dropped_log_lines(std::uint64_t lines);
  void count_failed_reload();
  void count_search(std::chrono::duration<double> duration, std::uint64_t read_bytes,
                    std::uint64_t damaged_files);

  [[nodiscard]] Totals totals(Operation operation, Format format) const;
  [[nodiscard]] std::chrono::duration<double> uptime() const;
  // In Prometheus's text format: the series that anyone may see, and those that name a client or a
  // dictionary.
  [[nodiscard]] std::string open_text() const;
  [[nodiscard]] std::string private_text(const Dictionaries& dictionaries) const;
  // They name no archive, so that they tell no name and cannot grow without bound.
  [[nodiscard]] std::string archive_text(const archive::Counters& counters) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace huff::api
