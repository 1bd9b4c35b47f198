#include "metrics/process_metrics.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <fstream>
#include <optional>

namespace huff::api {
namespace {

using prometheus::MetricType;

std::optional<double> open_descriptors() {
  std::error_code error;
  const std::filesystem::directory_iterator entries("/proc/self/fd", error);
  if (error) {
    return std::nullopt;
  }
  return std::distance(begin(entries), end(entries)) - 1;  // One is the listing's own.
}

}  // namespace

std::vector<prometheus::MetricFamily> ProcessMetrics::collect() const {
  std::vector<prometheus::MetricFamily> families;
  const auto add = [&](MetricType type, const char* name, const char* help, double value) {
    prometheus::ClientMetric metric;
    (type == MetricType::Counter ? metric.counter.value : metric.gauge.value) = value;
    families.push_back({name, help, type, {metric}});
  };

  add(MetricType::Counter, "process_cpu_seconds_total", "User and system CPU time.",
      static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  add(MetricType::Gauge, "process_start_time_seconds", "Start time since the Unix epoch.",
      std::chrono::duration<double>(started_.time_since_epoch()).count());
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    add(MetricType::Gauge, "process_max_fds", "Most descriptors that may be open.",
        static_cast<double>(limit.rlim_cur));
  }
  if (const auto count = open_descriptors()) {
    add(MetricType::Gauge, "process_open_fds", "Open descriptors.", *count);
  }
  double virtual_pages = 0;
  double resident_pages = 0;
  if (std::ifstream("/proc/self/statm") >> virtual_pages >> resident_pages) {
    const auto page_bytes = static_cast<double>(sysconf(_SC_PAGESIZE));
    add(MetricType::Gauge, "process_virtual_memory_bytes", "Virtual memory size.",
        virtual_pages * page_bytes);
    add(MetricType::Gauge, "process_resident_memory_bytes", "Resident memory size.",
        resident_pages * page_bytes);
  }
  return families;
}

}  // namespace huff::api
