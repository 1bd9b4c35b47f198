#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <huff/options.hpp>

namespace huff::cli {

// A command line that asks for something impossible.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Command { encode, decode, stats, test, list };

// Of the original. The sum of the two does not wrap.
struct Range {
  std::uint64_t offset_bytes;
  std::uint64_t size_bytes;
};

struct Arguments {
  Command command = Command::encode;
  std::vector<std::string> inputs;  // At least one.
  // Whether they are FILE arguments, and not that of -i or the default.
  bool has_files = false;
  // Where all results go. If unset, each gets a name derived from its input's.
  std::optional<std::string> output;
  bool force = false;
  bool may_read_terminal = false;
  bool remove = false;
  bool recursive = false;
  bool quiet = false;
  bool verbose = false;
  std::optional<Range> range;
  EncodeOptions encode;
  DecodeOptions decode;

  [[nodiscard]] bool has_many_inputs() const { return inputs.size() > 1 || recursive; }
  [[nodiscard]] bool reads_compressed() const {
    return command != Command::encode && command != Command::stats;
  }
};

// Returns nothing once it has printed the help or the version. Throws UsageError, and
// `bad_parameter` for the value of an option.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace huff::cli
