#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

// Lines on standard error. No call waits for whatever reads them.
namespace huff::service::log {

enum class Level { debug, info, warn, error, off };
enum class Format { text, json };

// Both throw std::invalid_argument that lists the valid values.
Level parse_level(std::string_view text);
Format parse_format(std::string_view text);

class Writer;

// The log is open while this lives. Make it before any thread that logs, and end it after them.
class Session {
 public:
  // `count_dropped` hears of the lines that standard error was too slow for, or refused.
  Session(Level level, Format format, std::function<void(std::uint64_t lines)> count_dropped);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

 private:
  std::shared_ptr<Writer> writer_;
};

bool enabled(Level level);

void event(Level level, std::string_view message);

struct RequestRecord {
  std::string_view id;
  std::string_view client;
  std::string_view client_name;  // Empty for none, as is the next.
  std::string_view trace_id;
  std::string_view method;
  std::string_view path;  // Any bytes. It has no query, where a client might put a secret.
  int status;
  std::uint64_t received_bytes;
  std::uint64_t sent_bytes;
  std::optional<int> coding_level;
  std::chrono::duration<double, std::milli> duration;
  std::string_view error;  // A problem's code or a like word; empty for a success.
};

void request(Level level, const RequestRecord& record);

}  // namespace huff::service::log
