#include "archives/admission.hpp"

#include <arpa/inet.h>
#include <netinet/in.h>

#include <string>

#include <api/problem.hpp>
#include <api/text.hpp>

namespace huff::api {
namespace {

// Any page can make a browser send requests here. Its Origin gives it away, or else its Host, if it
// has pointed a name of its own at this machine.
void refuse_foreign_pages(const Request& request, const Cors& cors) {
  if (!request.host.empty() && !is_loopback(request.host)) {
    throw Problem(kForbidden,
                  "without --token-file, archives are served only to a Host such as "
                  "localhost or 127.0.0.1, not to " +
                      excerpt(request.host));
  }
  if (!request.origin.empty() && !cors.allows(request.origin) &&
      !equals_ignoring_case(request.origin, "http://" + request.host)) {
    throw Problem(kForbidden, "without --token-file, pages of " + excerpt(request.origin) +
                                  " may not use archives (--cors-origin)");
  }
}

}  // namespace

bool is_loopback(std::string_view host) {
  const std::string name(without_port(host));
  in_addr v4{};
  in6_addr v6{};
  return equals_ignoring_case(name, "localhost") ||
         (inet_pton(AF_INET, name.c_str(), &v4) == 1 && name.starts_with("127.")) ||
         (inet_pton(AF_INET6, name.c_str(), &v6) == 1 && IN6_IS_ADDR_LOOPBACK(&v6));
}

std::shared_ptr<const Rights> rights_of(const Call& call) {
  if (call.application.archives == nullptr) {
    throw Problem(kNotFound, "this server keeps no archives (--archive-dir)");
  }
  const std::shared_ptr<const Tokens> tokens = call.application.tokens.get();
  if (tokens->entries().empty()) {
    refuse_foreign_pages(call.request, call.application.settings.cors);
  }
  return {tokens, &tokens->check(call.request.authorization).rights};
}

void admit(const Call& call, Grant Rights::*grant) {
  const std::shared_ptr<const Rights> rights = rights_of(call);
  if (!archive::is_archive_name(call.name)) {
    throw Problem(kBadRequest,
                  excerpt(call.name) + " is no name: " + std::string(archive::kNameRule));
  }
  if (!((*rights).*grant).covers(call.name)) {
    throw Problem(kForbidden, std::string("this token's line in --token-file lacks ") +
                                  (grant == &Rights::read ? "read=" : "append=") +
                                  std::string(call.name));
  }
}

}  // namespace huff::api
