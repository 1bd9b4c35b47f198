#pragma once

#include <api/application.hpp>

#include "config.hpp"

namespace huff::service {

// Serves until SIGTERM or SIGINT has been dealt with. Throws if it cannot start.
void run_server(const Config& config, api::Application& application);

}  // namespace huff::service
