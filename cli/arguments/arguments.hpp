#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <huff/options.hpp>

#include "arguments/command_line.hpp"
#include "files/dictionary_file.hpp"

namespace huff::cli {

// Such as 4096 or 64KiB. A UsageError names `flag`.
std::uint64_t parse_size(std::string_view flag, const std::string& text);
std::uint64_t parse_count(std::string_view flag, const std::string& text, std::uint64_t most);

// What the common flags mean. Those that a command lacks have their defaults.
struct Arguments {
  // Throws UsageError, and `bad_parameter` for the value of an option. It also opens the
  // dictionary.
  explicit Arguments(const CommandLine& line);

  std::vector<std::string> inputs;  // At least one.
  bool has_files;                   // Whether they are operands, and not that of -i or the default.
  // Where all results go. If unset, each gets a name derived from its input's.
  std::optional<std::string> output;
  std::string suffix;  // What encoding adds to a derived name.
  bool force, recursive, quiet, verbose;
  bool remove = false;
  bool converts = false;  // Whether --from was given. The format in `decode` is then that flag's.
  EncodeOptions encode;
  DecodeOptions decode;
  // Null without -D. The options above point into it.
  std::shared_ptr<const DictionaryFile> dictionary;

  [[nodiscard]] bool has_many_inputs() const { return inputs.size() > 1 || recursive; }
  [[nodiscard]] bool is_dictionary(FileId file) const {
    return dictionary && dictionary->id() == file;
  }
};

}  // namespace huff::cli
