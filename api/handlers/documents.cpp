#include <utility>

#include <api/problem.hpp>
#include <api/text.hpp>

#include "handlers/embedded_files.hpp"
#include "handlers/handlers.hpp"

namespace huff::api::handlers {
namespace {

// The page may load its own files and call this server, and nothing else: no inline script or
// style.
constexpr std::string_view kContentSecurityPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

constexpr std::pair<std::string_view, std::string_view> kContentTypes[] = {
    {".css", "text/css; charset=utf-8"},
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".json", "application/json"},
    {".svg", "image/svg+xml"},
};

std::string_view content_type_of(std::string_view path) {
  for (const auto& [suffix, content_type] : kContentTypes) {
    if (path.ends_with(suffix)) {
      return content_type;
    }
  }
  return kBinaryType;
}

Reply serve_embedded(std::string_view path) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path == path) {
      Reply reply{.content_type = content_type_of(path), .text = std::string(file.content)};
      reply.add_field("Content-Security-Policy", kContentSecurityPolicy);
      reply.add_field("X-Content-Type-Options", "nosniff");
      reply.add_field("Referrer-Policy", "no-referrer");
      reply.add_field("Cache-Control", "no-cache");
      return reply;
    }
  }
  throw Problem(kNotFound, "the web page has no file " + excerpt(path));
}

}  // namespace

Outcome page(const Call& /*call*/) { return serve_embedded("web/index.html"); }

Outcome page_asset(const Call& call) {
  return serve_embedded(std::string("web/").append(call.name));
}

Outcome openapi(const Call& /*call*/) { return serve_embedded("openapi.json"); }

}  // namespace huff::api::handlers
