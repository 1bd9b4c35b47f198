#pragma once

#include <stdexcept>
#include <string>

#include "config.hpp"

namespace huff::service {

struct Command {
  enum class Action { serve, check_health, print_text };

  Action action = Action::serve;
  Config config = {};
  std::string text = {};  // The answer to --help or --version.
};

// what() is one line that names the flag.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Reads the flags and the HUFFD_* environment. Throws UsageError.
Command parse_command_line(int argc, const char* const* argv);

}  // namespace huff::service
