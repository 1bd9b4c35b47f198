#pragma once

#include <api/application.hpp>

#include "config.hpp"

// The files that huffd reads at its start, and again on SIGHUP.
namespace huff::service {

// Throws if one of them is unusable, and names its flag.
void load_files(const Config& config, api::Application& application);

// Logs the outcome for each. One that is unusable keeps its earlier content.
void reload_files(const Config& config, api::Application& application);

// Keeps SIGHUP pending on this thread and on those that it starts, for while nothing handles it.
void hold_back_reloads(bool hold);

}  // namespace huff::service
