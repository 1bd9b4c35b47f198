#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <api/metrics.hpp>
#include <huff/spool.hpp>

namespace huff::api {

struct Status {
  int code;
  std::string_view reason;
};

inline constexpr Status kNoContent = {204, "No Content"};
inline constexpr Status kNotModified = {304, "Not Modified"};
inline constexpr Status kUnprocessable = {422, "Unprocessable Content"};

inline constexpr std::string_view kBinaryType = "application/octet-stream";

// A complete answer. The connection adds the fields that frame it.
struct Reply {
  Status status = {200, "OK"};
  std::string_view content_type = {};  // A constant.
  std::string fields = {};             // Further header lines, each ending in CRLF.
  std::string text = {};               // The body, unless `spool` or `owner` is set.
  const Spool* spool = nullptr;        // Lives as long as the exchange.
  std::string_view shared_text = {};
  std::shared_ptr<const void> owner = {};  // Keeps `shared_text` and `etag` alive.
  std::string_view etag = {};              // With its quotes.
  // What to count, if the client is still there for the reply.
  std::vector<Coding> codings = {};
  std::uint64_t original_bytes = 0;  // For the client's usage.
  std::optional<int> level = {};     // For Huff-Level and the log.

  // `value` must hold no control character. An empty one adds nothing.
  void add_field(std::string_view name, std::string_view value) {
    if (!value.empty()) {
      fields.append(name).append(": ").append(value).append("\r\n");
    }
  }

  [[nodiscard]] std::string_view body_text() const { return owner ? shared_text : text; }

  [[nodiscard]] std::uint64_t body_bytes() const {
    return spool != nullptr ? spool->size_bytes() : body_text().size();
  }
};

}  // namespace huff::api
