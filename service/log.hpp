#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

// Lines on standard error.
namespace huff::service::log {

enum class Level { debug, info, warn, error, off };
enum class Format { text, json };

// Both throw std::invalid_argument that lists the valid values.
Level parse_level(std::string_view text);
Format parse_format(std::string_view text);

// Call before the first line, and before any other thread runs.
void configure(Level level, Format format);

bool enabled(Level level);

void event(Level level, std::string_view message);

struct RequestRecord {
  std::string_view id;
  std::string_view client;
  std::string_view method;
  std::string_view path;  // Any bytes. It has no query, where a client might put a secret.
  int status;
  std::uint64_t received_bytes;
  std::uint64_t sent_bytes;
  std::chrono::duration<double, std::milli> duration;
  std::string_view error;  // A problem's code or a like word; empty for a success.
};

void request(Level level, const RequestRecord& record);

}  // namespace huff::service::log
