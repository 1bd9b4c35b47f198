#include <exception>

#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "arguments/arguments.hpp"
#include "batch.hpp"
#include "display/messages.hpp"
#include "files/file.hpp"
#include "files/signals.hpp"

int main(int argc, char** argv) {
  using namespace huff::cli;
  try {
    occupy_standard_descriptors();
    install_signal_handlers();
    huff::standard::add_formats();
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) {
      return 0;
    }
    huff::active_cpu();  // Refuses a bad HUFF_CPU before any work.
    return run_batch(*arguments);
  } catch (const std::exception& error) {
    return report_failure(error);
  }
}
