#include <algorithm>
#include <exception>

#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "commands/commands.hpp"
#include "display/help.hpp"
#include "display/messages.hpp"
#include "files/file.hpp"
#include "files/signals.hpp"

int main(int argc, char** argv) {
  using namespace huff::cli;
  int failure_status = kBadDataOrIo;
  try {
    occupy_standard_descriptors();
    install_signal_handlers();
    huff::standard::add_formats();
    const CommandLine line(kCommands, {argv, argv + argc});
    failure_status = line.command->failure_status;
    if (line.has("--help")) {
      print(help_text(kCommands, *line.command));
    } else if (line.has("--man-page")) {
      print(man_page_start(kCommands));
    } else if (line.has("--version")) {
      print("huff " + std::string(huff::version()) + '\n');
    } else {
      huff::active_cpu();  // Refuses a bad HUFF_CPU before any work.
      return line.command->run(line);
    }
    return 0;
  } catch (const std::exception& error) {
    return std::max(failure_status, report_failure(error));
  }
}
