#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <archive/store.hpp>

#include "log.hpp"
#include "net/network.hpp"

namespace huff::service {

struct Timeouts {
  std::chrono::milliseconds header;
  std::chrono::milliseconds io;
  std::chrono::milliseconds idle;
};

// One member for each flag. parse_command_line() fills in the defaults.
struct Config {
  std::string host;
  std::uint16_t port;
  std::size_t threads;
  int level;
  std::optional<int> max_level;
  std::uint64_t max_size_bytes;
  std::chrono::milliseconds max_cpu;
  std::string spool_directory;
  std::uint64_t spool_memory_bytes;
  std::uint64_t spool_disk_bytes;
  std::size_t max_connections;
  Timeouts timeouts;
  std::chrono::milliseconds drain_delay;
  std::chrono::milliseconds drain_timeout;
  std::optional<std::string> token_file;
  std::optional<std::string> dictionary_directory;
  archive::Options archives;  // Without a directory, there are none.
  std::vector<Network> trusted_proxies;
  std::vector<std::string> cors_origins;
  std::string path_prefix;
  log::Level log_level;
  log::Format log_format;
};

}  // namespace huff::service
