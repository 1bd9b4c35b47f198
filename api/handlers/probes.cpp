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
  return Reply{.content_type = "text/plain; version=0.0.4; charset=utf-8",
               .text = call.application.metrics.prometheus_text()};
}

}  // namespace huff::api::handlers
