#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include <huff/options.hpp>

namespace huff::cli {

// A command line that asks for something impossible.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Command { encode, decode, stats };

// The path that means standard input or output.
inline constexpr const char* kStandardStream = "-";

struct Arguments {
  Command command = Command::encode;
  std::string input_path = kStandardStream;
  std::string output_path = kStandardStream;
  bool verbose = false;
  EncodeOptions encode;
  DecodeOptions decode;
};

// Returns nothing once it has printed the help or the version. Throws UsageError, and
// `bad_parameter` for the value of an option.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace huff::cli
