#pragma once

#include "config.hpp"

namespace huff::service {

// Asks the server that `config` describes for /healthz. Throws unless it answers 200.
void check_health(const Config& config);

}  // namespace huff::service
