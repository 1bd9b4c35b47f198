#include <exception>
#include <iostream>
#include <string_view>

#include <huff/huff.hpp>

#include "arguments.hpp"
#include "commands.hpp"
#include "file.hpp"
#include "signals.hpp"

namespace {

constexpr int kBadDataOrIo = 1;
constexpr int kBadUsage = 2;

int report_failure(const std::exception& error, std::string_view advice = "") {
  std::cerr << "huff: " << error.what() << advice << '\n';
  return kBadDataOrIo;
}

int report_bad_usage(const std::exception& error) {
  std::cerr << "huff: " << error.what() << "\nTry 'huff --help'.\n";
  return kBadUsage;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace huff::cli;
  try {
    occupy_standard_descriptors();
    install_signal_handlers();
    if (const std::optional<Arguments> arguments = parse_arguments(argc, argv)) {
      huff::active_cpu();  // Refuses a bad HUFF_CPU before any work.
      run(*arguments);
    }
    return 0;
  } catch (const UsageError& error) {
    return report_bad_usage(error);
  } catch (const huff::Error& error) {
    switch (error.code()) {
      case huff::ErrorCode::bad_parameter:
        return report_bad_usage(error);
      case huff::ErrorCode::spool_failed:
        return report_failure(error, " (this format keeps a copy of its input in $TMPDIR or /tmp)");
      default:
        return report_failure(error);
    }
  } catch (const std::exception& error) {
    return report_failure(error);
  }
}
