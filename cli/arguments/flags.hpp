#pragma once

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

// What --best puts in Flags::level, since the number depends on the format.
inline constexpr const char* kBestLevel = "best";

// The command line as it was typed, before any meaning is given to it.
struct Flags {
  std::optional<std::string> command;
  std::vector<std::string> files;
  std::optional<std::string> input, output, suffix, format, element, magic, level, threads, range;
  std::optional<std::string> dictionary, size;
  bool lines = false;
  bool decompress = false;
  bool test = false;
  bool list = false;
  bool to_stdout = false;
  bool force = false;
  bool remove = false;
  bool recursive = false;
  bool quiet = false;
  bool verbose = false;
};

// Returns nothing once it has printed the help or the version. Throws UsageError.
std::optional<Flags> read_flags(int argc, const char* const* argv);

}  // namespace huff::cli
