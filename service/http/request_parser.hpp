#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include <api/request.hpp>

namespace huff::service {

struct RequestHeader {
  api::Request request;
  bool is_http_1_0 = false;
  bool keep_alive = false;
  bool expects_continue = false;
};

// Reads the framing of HTTP/1.x requests: Beast's parser, and the checks that it lacks. It touches
// no socket and copies no body. Throws api::Problem, after which the connection must close.
class RequestParser {
 public:
  // Also the limit on a chunk's size line, and on the trailers.
  static constexpr std::size_t kMaxHeaderBytes = std::size_t{32} << 10;

  RequestParser();
  ~RequestParser();

  // Forgets the request, and gets ready for the next.
  void reset();

  // Takes the header or a chunk's framing from the front of `input`, and returns how much. 0 asks
  // for the same input again with more after it. Call it only while body_bytes_ahead() is 0.
  [[nodiscard]] std::size_t read_framing(std::string_view input);

  // How many of the next bytes of input belong to the body.
  [[nodiscard]] std::uint64_t body_bytes_ahead() const;
  // Steps over some of them.
  void pass_body(std::string_view bytes);

  [[nodiscard]] bool header_done() const;
  [[nodiscard]] bool done() const;
  // As far as it has been read.
  [[nodiscard]] const RequestHeader& header() const;

 private:
  class Message;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace huff::service
