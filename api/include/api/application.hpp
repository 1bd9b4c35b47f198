#pragma once

#include <atomic>
#include <cstdint>

#include <api/metrics.hpp>
#include <api/tokens.hpp>
#include <huff/spool.hpp>

namespace huff::api {

// What all requests of all threads share.
struct Application {
  Application(std::uint64_t max_size, Tokens accepted_tokens, SpoolOptions spool_options);

  // The largest uncompressed payload, and the most that any format makes of it.
  const std::uint64_t max_size_bytes;
  const std::uint64_t max_compressed_bytes;
  const Tokens tokens;
  SpoolStore spools;
  Metrics metrics{spools};
  // Set for good once the process has been told to stop.
  std::atomic<bool> draining = false;
};

}  // namespace huff::api
