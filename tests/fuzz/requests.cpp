// Whole requests, from the first byte on the wire to the reply.
#include <algorithm>
#include <optional>
#include <random>
#include <string>

#include <api/exchange.hpp>
#include <api/text.hpp>

#include "answer.hpp"
#include "http/request_parser.hpp"
#include "support/coding.hpp"
#include "targets.hpp"

namespace huff::fuzz {
namespace {

api::Application& application() {
  static api::Application instance(kMaxPayloadBytes, {},
                                   {.cors = api::Cors({"http://a"}), .path_prefix = "/p"});
  return instance;
}

}  // namespace

std::optional<std::string> answer(const api::Request& request, Input body,
                                  std::size_t write_bytes) {
  api::Exchange exchange(application(), request);
  exchange.start(api::Admission::admitted);
  while (!exchange.reply() && !body.empty()) {
    body = body.subspan(exchange.write(body.first(std::min(body.size(), write_bytes))));
  }
  while (!exchange.reply()) {
    exchange.finish();
  }
  const api::Reply& reply = *exchange.reply();
  require(reply.status.code < 500, "no request makes the server fail");
  for (std::string_view fields = reply.fields; !fields.empty();) {
    const std::string_view line = api::take_until(fields, '\n');
    require(line.ends_with('\r') && std::count_if(line.begin(), line.end(), api::is_control) == 1,
            "no request puts a control character into the reply's header");
  }
  if (reply.status.code != 200) {
    return std::nullopt;
  }
  std::string content;
  while (reply.spool != nullptr && content.size() < reply.spool->size_bytes()) {
    content += api::as_text(reply.spool->memory_at(content.size()));
  }
  return content;
}

namespace {

// Takes in pieces as a connection does, and writes down all that it learns of each request.
class Conversation {
 public:
  explicit Conversation(std::size_t body_piece_bytes) : body_piece_bytes_(body_piece_bytes) {}

  void receive(Input piece) {
    unread_.insert(unread_.end(), piece.begin(), piece.end());
    // A copy of the exact size lets ASan see a read past what has arrived.
    while (const std::size_t taken_bytes = step(api::as_text(Bytes(unread_)))) {
      unread_.erase(unread_.begin(), unread_.begin() + static_cast<std::ptrdiff_t>(taken_bytes));
    }
  }

  std::string transcript;

 private:
  std::size_t step(std::string_view input) {
    const std::string_view body = input.substr(0, parser_.body_bytes_ahead());
    std::size_t taken_bytes = body.size();
    if (parser_.body_bytes_ahead() > 0) {
      body_ += body;
      parser_.pass_body(body);
    } else {
      taken_bytes = parser_.read_framing(input);
    }
    if (parser_.done()) {
      conclude(parser_.header());
      parser_.reset();
      body_.clear();
    }
    return taken_bytes;
  }

  void conclude(const service::RequestHeader& header) {
    const api::Request& request = header.request;
    require(request.content_length.value_or(body_.size()) == body_.size(),
            "a body is as long as its Content-Length");
    const auto content = answer(request, api::as_bytes(body_), body_piece_bytes_);
    for (const std::string& part :
         {request.method, request.target, request.authorization, request.content_type, body_,
          std::to_string(header.keep_alive), content ? "200" + *content : "refused"}) {
      transcript.append(part).append("|");
    }
  }

  const std::size_t body_piece_bytes_;
  service::RequestParser parser_;
  Bytes unread_;
  std::string body_;
};

// The requests that `stream` holds before its end or its first fault.
std::string converse(Input stream, std::size_t most_bytes) {
  std::minstd_rand random(stream.size());
  Conversation conversation(most_bytes);
  try {
    while (!stream.empty()) {
      const Input piece = stream.first(std::min(stream.size(), 1 + random() % most_bytes));
      conversation.receive(piece);
      stream = stream.subspan(piece.size());
    }
  } catch (const api::Problem& problem) {
    require(problem.kind().status.code < 500, "bad framing is the client's fault");
  }
  return conversation.transcript;
}

Bytes gzipped(const std::string& content) {
  return test::encoded(test::bytes_of(content), {.format = Format::gzip});
}

std::string post(const std::string& target, const std::string& fields, std::string_view body) {
  return "POST " + target + " HTTP/1.1\r\nHost: a\r\n" + fields +
         "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + std::string(body);
}

}  // namespace

void http_target(Input in) {
  const std::string whole = converse(in, SIZE_MAX);
  require(converse(in, 1) == whole && converse(in, 40) == whole,
          "the requests and their replies do not depend on how the input is cut");
}

std::vector<Bytes> http_seeds() {
  const std::string form_type = "Content-Type: multipart/form-data; boundary=b\r\n";
  const std::string form =
      "--b\r\nContent-Disposition: form-data; name=format\r\n\r\ngzip\r\n"
      "--b\r\nContent-Disposition: form-data; name=f; filename=a\r\n\r\ndata\r\n--b--\r\n";
  return {
      test::bytes_of("GET /p HTTP/1.0\r\nConnection: keep-alive\r\nX-Request-ID: a\r\n b\r\n\r\n"
                     "OPTIONS /p/encode HTTP/1.1\r\nOrigin: http://a\r\n"
                     "Access-Control-Request-Method: PUT\r\n"
                     "Access-Control-Request-Headers: a,b\r\n\r\n"),
      test::bytes_of("PUT /encode/a?level=0 HTTP/1.1\r\nTransfer-Encoding: chunked\r\n"
                     "Expect: 100-continue\r\n\r\n1;a=\"b\\\"\"\r\nx\r\n02\r\nyz\r\n0;c\r\n"
                     "Content-Length: 1\r\n\r\nGET /healthz HTTP/1.1\r\n\r\n"),
      test::bytes_of(post("/encode?level=2", form_type, form)),
      test::bytes_of(
          post("/encode", form_type + "Content-Encoding: gzip\r\n", api::as_text(gzipped(form)))),
      test::bytes_of(post("/decode/a.gz", "", api::as_text(gzipped("one two oatmeal")))),
  };
}

}  // namespace huff::fuzz
