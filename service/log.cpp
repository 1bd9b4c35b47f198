#include "log.hpp"

#include <unistd.h>

#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>

#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>
#include <api/json_text.hpp>
#include <api/text.hpp>

#include "log_writer.hpp"

namespace huff::service::log {
namespace {

// Neither a quote, a backslash nor a blank, so what is left needs no escaping in either format.
constexpr std::string_view kPlainPunctuation = "!#$&'()*+,-./:;=?@[]^_|~";
constexpr std::size_t kMaxFieldBytes = 512;

constexpr std::pair<std::string_view, Level> kLevels[] = {
    {"debug", Level::debug},  {"info", Level::info},   {"warn", Level::warn},
    {"warning", Level::warn}, {"error", Level::error}, {"off", Level::off},
};

class WriterSink final : public spdlog::sinks::base_sink<std::mutex> {
 public:
  explicit WriterSink(std::shared_ptr<Writer> writer) : writer_(std::move(writer)) {}

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    spdlog::memory_buf_t line;
    formatter_->format(message, line);
    writer_->add({line.data(), line.size()});
  }

  void flush_() override { writer_->hurry(); }

  std::shared_ptr<Writer> writer_;
};

struct Output {
  spdlog::logger logger{"huffd"};
  Format format = Format::text;
};

Output& output() {
  static Output instance;
  return instance;
}

spdlog::level::level_enum to_spdlog(Level level) {
  constexpr spdlog::level::level_enum kInOrder[] = {spdlog::level::debug, spdlog::level::info,
                                                    spdlog::level::warn, spdlog::level::err,
                                                    spdlog::level::off};
  return kInOrder[static_cast<std::size_t>(level)];
}

// A path's own escapes stay as they are.
std::string plain(std::string_view bytes) {
  bytes = bytes.empty() ? "-" : bytes.substr(0, kMaxFieldBytes);
  std::string text;
  while (bytes.find('%') != std::string_view::npos) {
    text += api::percent_encoded(api::take_until(bytes, '%'), kPlainPunctuation) + '%';
  }
  return text + api::percent_encoded(bytes, kPlainPunctuation);
}

// The fields that not every request has.
std::string optional_fields(const RequestRecord& record) {
  const std::pair<std::string_view, std::string_view> fields[] = {
      {"client_name", record.client_name}, {"trace_id", record.trace_id}, {"error", record.error}};
  std::string text;
  if (record.coding_level) {
    text = (output().format == Format::json ? R"(,"coding_level":)" : " coding_level=") +
           std::to_string(*record.coding_level);
  }
  for (const auto& [name, value] : fields) {
    if (value.empty()) {
      continue;
    }
    if (output().format == Format::json) {
      text.append(",\"").append(name).append("\":").append(api::json_string(value));
    } else {
      text.append(" ").append(name).append("=").append(value);
    }
  }
  return text;
}

}  // namespace

Level parse_level(std::string_view text) {
  for (const auto& [name, level] : kLevels) {
    if (api::equals_ignoring_case(text, name)) {
      return level;
    }
  }
  throw std::invalid_argument("one of debug, info, warn, error and off");
}

Format parse_format(std::string_view text) {
  if (api::equals_ignoring_case(text, "text")) {
    return Format::text;
  }
  if (api::equals_ignoring_case(text, "json")) {
    return Format::json;
  }
  throw std::invalid_argument("one of text and json");
}

Session::Session(Level level, Format format, std::function<void(std::uint64_t)> count_dropped)
    : writer_(Writer::start(STDERR_FILENO, std::move(count_dropped))) {
  output().logger.sinks() = {std::make_shared<WriterSink>(writer_)};
  output().logger.flush_on(spdlog::level::warn);
  output().format = format;
  output().logger.set_level(to_spdlog(level));
  output().logger.set_pattern(format == Format::json
                                  ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l",%v})"
                                  : "%Y-%m-%dT%H:%M:%S.%eZ %l %v",
                              spdlog::pattern_time_type::utc);
}

Session::~Session() { writer_->close(); }

bool enabled(Level level) { return output().logger.should_log(to_spdlog(level)); }

void event(Level level, std::string_view message) {
  if (output().format == Format::json) {
    output().logger.log(to_spdlog(level), R"("message":{})", api::json_string(message));
  } else {
    output().logger.log(to_spdlog(level), "{}", message);
  }
}

void request(Level level, const RequestRecord& record) {
  if (output().format == Format::json) {
    output().logger.log(to_spdlog(level),
                        R"("message":"request","method":"{}","path":"{}","status":{},)"
                        R"("received_bytes":{},"sent_bytes":{},"duration_ms":{:.3f},)"
                        R"("client":"{}","request_id":"{}"{})",
                        plain(record.method), plain(record.path), record.status,
                        record.received_bytes, record.sent_bytes, record.duration.count(),
                        record.client, record.id, optional_fields(record));
  } else {
    output().logger.log(to_spdlog(level),
                        "{} {} {} received_bytes={} sent_bytes={} duration_ms={:.3f} client={} "
                        "request_id={}{}",
                        plain(record.method), plain(record.path), record.status,
                        record.received_bytes, record.sent_bytes, record.duration.count(),
                        record.client, record.id, optional_fields(record));
  }
}

}  // namespace huff::service::log
