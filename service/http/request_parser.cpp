#include "http/request_parser.hpp"

#include <optional>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <boost/beast/http/basic_parser.hpp>

namespace huff::service {
namespace {

namespace http = boost::beast::http;
using boost::beast::error_code;
using boost::beast::string_view;

// Beast 1.81 asserts when it is shown part of this, and every chunked body has this much to come.
constexpr std::string_view kLastChunk = "0\r\n\r\n";

api::Problem malformed(const std::string& finding) {
  return {api::kBadRequest, "the request is not valid HTTP/1.1: " + finding};
}

std::string limit_text() { return std::to_string(RequestParser::kMaxHeaderBytes) + " bytes"; }

// A repeated field means the same as one with a list of the values.
void add_value(std::string& field, std::string_view value) {
  field.append(field.empty() ? "" : ", ").append(value);
}

}  // namespace

// One request. It keeps only the fields that matter, which spares Beast's allocation for each.
class RequestParser::Message final : public http::basic_parser<true> {
 public:
  Message() {
    // Both limits are enforced elsewhere: Beast's count of the header starts anew with each call.
    header_limit(2 * kMaxHeaderBytes);
    body_limit(boost::none);
  }

  std::size_t read_header(std::string_view input) {
    const std::size_t allowed_bytes = kMaxHeaderBytes - header_bytes_;
    const std::size_t taken_bytes = parse(input.substr(0, allowed_bytes));
    header_bytes_ += taken_bytes;
    if (is_header_done()) {
      conclude_header();
    } else if (input.size() >= allowed_bytes) {
      throw api::Problem(api::kHeaderTooLarge, "the request's header is over " + limit_text());
    }
    return taken_bytes;
  }

  std::size_t read_chunk_framing(std::string_view input) {
    if (input.size() < kLastChunk.size()) {
      return 0;
    }
    const std::size_t taken_bytes = parse(input.substr(0, kMaxHeaderBytes));
    if (taken_bytes == 0 && input.size() >= kMaxHeaderBytes) {
      throw malformed("a chunk's extensions or the trailers are over " + limit_text());
    }
    return taken_bytes;
  }

  void pass_body(std::string_view bytes) { body_bytes_ahead_ -= parse(bytes); }

  [[nodiscard]] std::uint64_t body_bytes_ahead() const { return body_bytes_ahead_; }
  [[nodiscard]] const RequestHeader& header() const { return header_; }

 private:
  std::size_t parse(std::string_view input) {
    if (input.empty()) {
      return 0;
    }
    error_code error;
    const std::size_t taken_bytes = put(boost::asio::buffer(input.data(), input.size()), error);
    if (error && error != http::error::need_more) {
      throw malformed(error.message());
    }
    return taken_bytes;
  }

  // A proxy in front might frame any of these otherwise, and so let a second request through.
  void check_transfer_encoding(const std::string& coding) const {
    if (!api::equals_ignoring_case(coding, "chunked") || !chunked()) {
      throw malformed("the Transfer-Encoding is " + api::excerpt(coding) + ", not plain 'chunked'");
    }
    if (header_.is_http_1_0) {
      throw malformed("HTTP/1.0 has no chunked encoding; send a Content-Length");
    }
  }

  void conclude_header() {
    if (transfer_encoding_) {
      check_transfer_encoding(*transfer_encoding_);
    }
    if (const auto length = content_length()) {
      header_.request.content_length = *length;
      body_bytes_ahead_ = *length;
    }
    header_.keep_alive = keep_alive();
  }

  void on_request_impl(http::verb /*verb*/, string_view method, string_view target, int version,
                       error_code& /*error*/) override {
    header_.request.method = method;
    header_.request.target = target;
    header_.is_http_1_0 = version == 10;
  }

  void on_field_impl(http::field field, string_view name, string_view value,
                     error_code& /*error*/) override {
    if (is_header_done()) {
      return;  // A trailer has no say.
    }
    api::Request& request = header_.request;
    switch (field) {
      case http::field::authorization:
        return add_value(request.authorization, value);
      case http::field::content_encoding:
        return add_value(request.content_encoding, value);
      case http::field::content_type:
        return add_value(request.content_type, value);
      case http::field::transfer_encoding:
        return add_value(transfer_encoding_ ? *transfer_encoding_ : transfer_encoding_.emplace(),
                         value);
      case http::field::expect:
        header_.expects_continue =
            !header_.is_http_1_0 && api::equals_ignoring_case(value, "100-continue");
        return;
      default:
        if (api::equals_ignoring_case(name, "X-Request-ID")) {
          add_value(request.request_id, value);
        }
    }
  }

  void on_chunk_header_impl(std::uint64_t size_bytes, string_view /*extensions*/,
                            error_code& /*error*/) override {
    body_bytes_ahead_ = size_bytes;
  }

  std::size_t on_body_impl(string_view body, error_code& /*error*/) override { return body.size(); }

  std::size_t on_chunk_body_impl(std::uint64_t /*remain*/, string_view body,
                                 error_code& /*error*/) override {
    return body.size();
  }

  void on_response_impl(int /*code*/, string_view /*reason*/, int /*version*/,
                        error_code& /*error*/) override {}
  void on_header_impl(error_code& /*error*/) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>& /*length*/,
                         error_code& /*error*/) override {}
  void on_finish_impl(error_code& /*error*/) override {}

  RequestHeader header_;
  std::optional<std::string> transfer_encoding_;
  std::size_t header_bytes_ = 0;
  std::uint64_t body_bytes_ahead_ = 0;
};

// Beast's parser reads one message, and cannot be assigned.
struct RequestParser::State {
  std::optional<Message> message{std::in_place};
};

RequestParser::RequestParser() : state_(std::make_unique<State>()) {}

RequestParser::~RequestParser() = default;

void RequestParser::reset() { state_->message.emplace(); }

std::size_t RequestParser::read_framing(std::string_view input) {
  return header_done() ? state_->message->read_chunk_framing(input)
                       : state_->message->read_header(input);
}

std::uint64_t RequestParser::body_bytes_ahead() const {
  return state_->message->body_bytes_ahead();
}

void RequestParser::pass_body(std::string_view bytes) { state_->message->pass_body(bytes); }

bool RequestParser::header_done() const { return state_->message->is_header_done(); }

bool RequestParser::done() const { return state_->message->is_done(); }

const RequestHeader& RequestParser::header() const { return state_->message->header(); }

}  // namespace huff::service
