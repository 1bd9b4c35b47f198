#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include <api/cors.hpp>
#include <api/dictionaries.hpp>
#include <api/disposer.hpp>
#include <api/metrics.hpp>
#include <api/reloadable.hpp>
#include <api/tokens.hpp>
#include <huff/spool.hpp>

namespace huff::api {

struct Archives;

// What an operator may change about the routes.
struct RouteSettings {
  int default_level = kDefaultLevel;
  std::optional<int> max_level = {};
  std::chrono::milliseconds max_cpu = {};  // Before what a request earns by its bytes.
  Cors cors = {};
  std::string path_prefix = {};  // From parse_path_prefix().

  // The level at which to code a request that asks for `level`.
  [[nodiscard]] int allowed_level(Format format, int level) const;
};

// "/compress" for "compress/", and empty for "/". Throws std::invalid_argument that says what it
// expects.
std::string parse_path_prefix(std::string_view text);

// What all requests of all threads share.
struct Application {
  Application(std::uint64_t max_size, SpoolOptions spool_options,
              RouteSettings route_settings = {});

  // The largest uncompressed payload, and the most that any format makes of it.
  const std::uint64_t max_size_bytes;
  const std::uint64_t max_compressed_bytes;
  Disposer disposer;  // It outlives all that it frees.
  Reloadable<Tokens> tokens;
  Reloadable<Dictionaries> dictionaries;
  const RouteSettings settings;
  SpoolStore spools;
  Metrics metrics{spools};
  Archives* archives = nullptr;  // Only with --archive-dir.
  // Set for good once the process has been told to stop.
  std::atomic<bool> draining = false;
};

}  // namespace huff::api
