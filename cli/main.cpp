#include <exception>
#include <iostream>

#include <huff/huff.hpp>

#include "arguments.hpp"
#include "commands.hpp"
#include "file.hpp"
#include "signals.hpp"

namespace {

constexpr int kBadDataOrIo = 1;
constexpr int kBadUsage = 2;

int complain(const std::exception& error, int status) {
  std::cerr << "huff: " << error.what() << '\n';
  if (status == kBadUsage) {
    std::cerr << "Try 'huff --help'.\n";
  }
  return status;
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
    return complain(error, kBadUsage);
  } catch (const huff::Error& error) {
    return complain(error,
                    error.code() == huff::ErrorCode::bad_parameter ? kBadUsage : kBadDataOrIo);
  } catch (const std::exception& error) {
    return complain(error, kBadDataOrIo);
  }
}
