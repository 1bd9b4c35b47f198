#pragma once

#include <memory>
#include <string_view>

#include <api/archives.hpp>
#include <api/tokens.hpp>

#include "handler.hpp"

namespace huff::api {

// What the caller may do. Throws `not_found` on a server without archives, and `forbidden` for a
// request that a stranger's web page may have made to a server without tokens.
std::shared_ptr<const Rights> rights_of(const Call& call);

// As rights_of(), and then throws unless the call names an archive that `grant` covers. It never
// looks at the disk, so a refusal does not tell whether the archive exists.
void admit(const Call& call, Grant Rights::*grant);

}  // namespace huff::api
