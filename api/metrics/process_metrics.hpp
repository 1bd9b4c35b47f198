#pragma once

#include <chrono>
#include <vector>

#include <prometheus/metric_family.h>

namespace huff::api {

// The standard process_* metrics, which prometheus-cpp lacks.
class ProcessMetrics {
 public:
  // Leaves out what /proc does not give, as when no descriptor is left to open it with.
  [[nodiscard]] std::vector<prometheus::MetricFamily> collect() const;

 private:
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

}  // namespace huff::api
