#include <malloc.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>

#include <api/application.hpp>
#include <api/problem.hpp>
#include <huff/huff.hpp>

#include "command_line.hpp"
#include "health_check.hpp"
#include "log.hpp"
#include "reload.hpp"
#include "server.hpp"

namespace huff::service {
namespace {

constexpr int kExitUsage = 2;

void prepare_process() {
  // Without these, sendfile to a client that has gone, or a write past a file size limit, would end
  // the process. With them, the call fails.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  hold_back_reloads(true);
  // By default the allocator returns the coders' buffers to the kernel after nearly every large
  // request, and faults them in again for the next.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
}

void serve(const Config& config) {
  prepare_process();
  active_cpu();  // Throws for a bad HUFF_CPU.

  api::Application application(config.max_size_bytes,
                               {.directory = config.spool_directory,
                                .memory_budget_bytes = config.spool_memory_bytes,
                                .disk_budget_bytes = config.spool_disk_bytes},
                               {.default_level = config.level,
                                .max_level = config.max_level,
                                .max_cpu = config.max_cpu,
                                .cors = api::Cors(config.cors_origins),
                                .path_prefix = config.path_prefix});
  try {
    application.spools.check_directory();
  } catch (const Error& error) {
    throw std::runtime_error("--spool-dir " + config.spool_directory + ": " + error.what());
  }
  const log::Session log_session(config.log_level, config.log_format, [&](std::uint64_t lines) {
    application.metrics.count_dropped_log_lines(lines);
  });
  load_files(config, application);
  run_server(config, application);
  // The log may take a moment more, and a repeated signal must not turn a clean end into a failure.
  std::signal(SIGTERM, SIG_IGN);
  std::signal(SIGINT, SIG_IGN);
}

void run(const Command& command) {
  switch (command.action) {
    case Command::Action::serve:
      return serve(command.config);
    case Command::Action::check_health:
      return check_health(command.config);
    case Command::Action::print_text:
      std::cout << command.text;
  }
}

int report(const std::exception& error, int exit_code) {
  std::string line = api::cause_of(error);
  std::replace(line.begin(), line.end(), '\n', ' ');
  std::cerr << "huffd: " + line + '\n';
  return exit_code;
}

}  // namespace
}  // namespace huff::service

int main(int argc, char** argv) {
  using namespace huff::service;
  try {
    run(parse_command_line(argc, argv));
    return EXIT_SUCCESS;
  } catch (const UsageError& error) {
    return report(error, kExitUsage);
  } catch (const std::exception& error) {
    return report(error, EXIT_FAILURE);
  }
}
