#include <api/archives.hpp>
#include <api/problem.hpp>

#include "handlers/handlers.hpp"

namespace huff::api::handlers {

Outcome health(const Call& /*call*/) {
  return Reply{.content_type = "text/plain; charset=utf-8", .text = "ok\n"};
}

Outcome readiness(const Call& call) {
  if (call.application.draining) {
    throw Problem(kOverloaded, "this server is shutting down; send new work to another");
  }
  return health(call);
}

Outcome metrics(const Call& call) {
  const Application& application = call.application;
  Reply reply{.content_type = "text/plain; version=0.0.4; charset=utf-8",
              .text = application.metrics.open_text()};
  if (application.archives != nullptr) {
    reply.text += application.metrics.archive_text(application.archives->store.counters());
  }
  if (application.tokens.get()->admits(call.request.authorization)) {
    reply.text += application.metrics.private_text(*application.dictionaries.get());
  }
  reply.add_field("Cache-Control", "no-store");
  return reply;
}

}  // namespace huff::api::handlers
