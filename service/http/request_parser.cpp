#include "http/request_parser.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>
#include <boost/beast/http/basic_parser.hpp>
#include <boost/version.hpp>

namespace huff::service {
namespace {

namespace http = boost::beast::http;
using boost::beast::error_code;
using boost::beast::string_view;

constexpr std::string_view kLineEnd = "\r\n";

api::Problem malformed(const std::string& finding) {
  return {api::kBadRequest, "the request is not valid HTTP/1.1: " + finding};
}

std::string limit_text() { return std::to_string(RequestParser::kMaxHeaderBytes) + " bytes"; }

// A repeated field means the same as one with a list of the values.
void add_value(std::string& field, std::string_view value) {
  field.append(field.empty() ? "" : ", ").append(value);
}

// `line` ends in a line feed. A proxy might end the line at any other, even within quotes.
void check_line(std::string_view line) {
  const std::string_view text = line.substr(0, line.size() - kLineEnd.size());
  if (!line.ends_with(kLineEnd) || std::any_of(text.begin(), text.end(), [](char c) {
        return api::is_control(c) && c != '\t';
      })) {
    throw malformed("a chunk's size line or a trailer has a bare line feed or a control character");
  }
}

bool is_last_chunk(std::string_view size_line) {
  const unsigned char after_zeros = size_line[size_line.find_first_not_of('0')];
  return std::isxdigit(after_zeros) == 0;
}

// A field, or the continuation of one.
bool is_field_line(std::string_view line) {
  const auto after_name = std::find_if_not(line.begin(), line.end(), api::is_token_character);
  return after_name == line.begin() ? *after_name == ' ' || *after_name == '\t'
                                    : *after_name == ':';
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

  // Takes one line. Beast is shown only whole size lines, as it would look past the end of one for
  // a closing quote, and no trailers, as it would heed a Content-Length among them.
  std::size_t read_chunk_framing(std::string_view input) {
    // The line end after a chunk's data goes with the next size line.
    const std::size_t start = has_chunk_ && !is_in_trailers_ ? kLineEnd.size() : 0;
    const std::size_t allowed_bytes = kMaxHeaderBytes - trailer_bytes_;
    const std::size_t end = input.substr(0, allowed_bytes).find('\n', start);
    if (end == std::string_view::npos) {
      if (input.size() >= allowed_bytes) {
        throw malformed("a chunk's extensions or the trailers are over " + limit_text());
      }
      return 0;
    }
    const std::string_view framing = input.substr(0, end + 1);
    check_line(framing.substr(start));
    if (is_in_trailers_) {
      skip_trailer(framing);
    } else if (is_last_chunk(framing.substr(start))) {
      parse_whole(std::string(framing).append(kLineEnd));
      is_in_trailers_ = true;
    } else {
      parse_whole(framing);
      has_chunk_ = true;
    }
    return framing.size();
  }

  void pass_body(std::string_view bytes) { body_bytes_ahead_ -= parse(bytes); }

  [[nodiscard]] bool done() const { return is_done() && !is_in_trailers_; }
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

  void parse_whole(std::string_view size_line) {
    if (parse(size_line) != size_line.size()) {
      throw malformed("bad chunk extension");
    }
  }

  void skip_trailer(std::string_view line) {
    trailer_bytes_ += line.size();
    is_in_trailers_ = line != kLineEnd;
    if (is_in_trailers_ && !is_field_line(line)) {
      throw malformed("the trailer " + api::excerpt(api::trimmed(line)) + " is no field");
    }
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
    if (hosts_ > 1) {
      throw malformed("it has more than one Host");
    }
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
    api::Request& request = header_.request;
    switch (field) {
      case http::field::accept_encoding:
        return add_value(request.accept_encoding, value);
      case http::field::access_control_request_headers:
        return add_value(request.asked_for_fields, value);
      case http::field::access_control_request_method:
        request.asks_for_method = true;
        return;
      case http::field::authorization:
        return add_value(request.authorization, value);
      case http::field::content_encoding:
        return add_value(request.content_encoding, value);
      case http::field::content_range:
        request.has_content_range = true;
        return;
      case http::field::content_type:
        return add_value(request.content_type, value);
      case http::field::host:
        ++hosts_;
        request.host = value;
        return;
      case http::field::if_none_match:
        return add_value(request.known_etags, value);
      case http::field::origin:
        return add_value(request.origin, value);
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
        } else if (api::equals_ignoring_case(name, "X-Forwarded-For")) {
          add_value(request.forwarded_for, value);
        } else if (api::equals_ignoring_case(name, "traceparent")) {
          add_value(request.traceparent, value);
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
#if BOOST_VERSION >= 109000
  void on_trailer_field_impl(http::field /*field*/, string_view /*name*/, string_view /*value*/,
                             error_code& /*error*/) override {}
#endif

  RequestHeader header_;
  std::optional<std::string> transfer_encoding_;
  std::size_t header_bytes_ = 0;
  std::size_t trailer_bytes_ = 0;
  std::uint64_t body_bytes_ahead_ = 0;
  int hosts_ = 0;
  bool has_chunk_ = false;
  bool is_in_trailers_ = false;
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

bool RequestParser::done() const { return state_->message->done(); }

const RequestHeader& RequestParser::header() const { return state_->message->header(); }

}  // namespace huff::service
