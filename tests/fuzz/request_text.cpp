// The parsers of what a client writes around its data.
#include <algorithm>
#include <optional>
#include <string>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "download_name.hpp"
#include "target.hpp"
#include "targets.hpp"
#include "upload/multipart.hpp"

namespace huff::fuzz {
namespace {

using api::as_text;

// Takes at most `appetite_bytes` a call, as a coder may.
struct Collector final : standard::Consumer {
  explicit Collector(std::size_t appetite) : appetite_bytes(appetite) {}

  std::size_t write(Input in) override {
    in = in.first(std::min(in.size(), appetite_bytes));
    content += as_text(in);
    return in.size();
  }

  std::size_t appetite_bytes;
  std::string content;
};

using Part = std::pair<std::string, std::string>;  // File name and content.

std::optional<Part> unwrap(std::string_view boundary, Input body, std::size_t piece_bytes,
                           std::size_t appetite_bytes) try {
  Collector collector(appetite_bytes);
  api::MultipartParser parser(boundary, collector);
  while (!body.empty()) {
    const Input next = body.first(std::min(body.size(), piece_bytes));
    const Bytes piece(next.begin(), next.end());
    for (Input rest = piece; !rest.empty();) {
      rest = rest.subspan(parser.write(rest));
    }
    body = body.subspan(piece.size());
  }
  while (!parser.finish()) {
  }
  return Part{parser.file_name(), collector.content};
} catch (const api::Problem&) {
  return std::nullopt;
}

void require_safe_field(std::string_view name) {
  const std::string value = api::content_disposition(name, api::Operation::encode, Format::native);
  require(std::all_of(value.begin(), value.end(), [](char c) { return c >= ' ' && c <= '~'; }),
          "a name gives printable ASCII in the reply's header");
  require(value.rfind('"') - value.find('"') <= 1 + 255, "a name keeps within 255 bytes");
}

}  // namespace

// The input is a Content-Type, a newline and a body.
void multipart_target(Input in) {
  const std::string_view content_type = as_text(in).substr(0, as_text(in).find('\n'));
  const Input body = in.subspan(std::min(in.size(), content_type.size() + 1));
  std::optional<std::string> boundary;
  try {
    boundary = api::multipart_boundary(content_type);
  } catch (const api::Problem&) {
    return;
  }
  if (!boundary) {
    return;
  }
  const std::optional<Part> part = unwrap(*boundary, body, SIZE_MAX, SIZE_MAX);
  require(unwrap(*boundary, body, 1, SIZE_MAX) == part &&
              unwrap(*boundary, body, 2 + in.size() % 61, 1 + in.size() % 5) == part,
          "the outcome does not depend on how the body is cut");
  if (part) {
    require(as_text(body).find(part->second) != std::string_view::npos,
            "the content is one stretch of the body");
    require_safe_field(part->first);
  }
}

std::vector<Bytes> multipart_seeds() {
  return {
      test::bytes_of("multipart/form-data; boundary=b\n--b\r\n\r\ndata\r\n--b--"),
      test::bytes_of("Multipart/Form-Data; a=1; boundary=\"x y\"\npreamble\r\n--x y \r\n"
                     "Content-Disposition: form-data; name=f; filename=\"a\\\";\xC3\xA9\"\r\n"
                     "Content-Type: text/plain\r\n\r\n\r\n--x z\r\n--x y-\r\n--x y--\r\nend"),
      test::bytes_of("multipart/form-data; boundary=b\n"
                     "--b\r\nContent-Disposition: form-data; name=level\r\n\r\n3\r\n"
                     "--b\r\nContent-Disposition: form-data; filename=\"%22\"\r\n"
                     "Content-Transfer-Encoding: binary\r\n\r\ndata\r\n--b\r\n\r\nnote\r\n--b--")};
}

// The input is a request target.
void query_target(Input in) {
  const api::Target target = api::split_target(as_text(in));
  require_safe_field(target.path);
  std::optional<api::Problem> problem;
  try {
    const api::Query query(target.query, {"format", "element", "magic", "level"});
    const EncodeOptions options =
        parse_encode_options(query["format"], query["element"], query["magic"], query["level"]);
    require(options.format == Format::native || options.element == Element::automatic,
            "only the native format takes an element");
    return;
  } catch (const api::Problem& refusal) {
    problem = refusal;
  } catch (const Error& error) {
    problem.emplace(error);
  }
  require(problem->kind().code == "bad_parameter" && problem->to_reply().text.starts_with('{'),
          "any refusal can be sent as JSON");
}

std::vector<Bytes> query_seeds() {
  return {test::bytes_of("/encode/a%20b.txt?format=NATIVE&element=auto&level=3"),
          test::bytes_of("http://host:80/encode?magic=deadbeef&format=post%6Frder&"),
          test::bytes_of("/%FF?format=%FF+&format")};
}

}  // namespace huff::fuzz
