#pragma once

#include <chrono>
#include <string>
#include <vector>

#include <prometheus/metric_family.h>

namespace huff::api {

// Series without labels, whose values are kept elsewhere and read for each scrape.
struct Samples {
  // A name that ends in "_total" is a counter's, and any other a gauge's.
  void add(const std::string& name, double value, const std::string& help);

  std::vector<prometheus::MetricFamily> families;
};

// The standard process_* metrics, which prometheus-cpp lacks.
class ProcessMetrics {
 public:
  // Leaves out what /proc does not give, as when no descriptor is left to open it with.
  [[nodiscard]] Samples collect() const;

 private:
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

}  // namespace huff::api
