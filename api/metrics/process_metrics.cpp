#include "metrics/process_metrics.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <optional>

namespace huff::api {
namespace {

std::optional<double> open_descriptors() {
  std::error_code error;
  const std::filesystem::directory_iterator entries("/proc/self/fd", error);
  if (error) {
    return std::nullopt;
  }
  return std::distance(begin(entries), end(entries)) - 1;  // One is the listing's own.
}

}  // namespace

void Samples::add(const std::string& name, double value, const std::string& help) {
  using enum prometheus::MetricType;
  prometheus::ClientMetric metric;
  metric.counter.value = metric.gauge.value = value;
  families.push_back({name, help, name.ends_with("_total") ? Counter : Gauge, {metric}});
}

Samples ProcessMetrics::collect() const {
  Samples samples;
  samples.add("process_cpu_seconds_total", static_cast<double>(std::clock()) / CLOCKS_PER_SEC,
              "User and system CPU time.");
  samples.add("process_start_time_seconds",
              std::chrono::duration<double>(started_.time_since_epoch()).count(),
              "Start time since the Unix epoch.");
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    samples.add("process_max_fds", static_cast<double>(limit.rlim_cur),
                "Most descriptors that may be open.");
  }
  if (const auto count = open_descriptors()) {
    samples.add("process_open_fds", *count, "Open descriptors.");
  }
  double virtual_pages = 0;
  double resident_pages = 0;
  if (std::ifstream("/proc/self/statm") >> virtual_pages >> resident_pages) {
    const auto page_bytes = static_cast<double>(sysconf(_SC_PAGESIZE));
    samples.add("process_virtual_memory_bytes", virtual_pages * page_bytes, "Virtual memory size.");
    samples.add("process_resident_memory_bytes", resident_pages * page_bytes,
                "Resident memory size.");
  }
  return samples;
}

}  // namespace huff::api
