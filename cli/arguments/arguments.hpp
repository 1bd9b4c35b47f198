#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <huff/options.hpp>
#include <standard/trainer.hpp>

#include "files/dictionary_file.hpp"

namespace huff::cli {

// A command line that asks for something impossible.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Command { encode, decode, stats, train, test, list };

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
  std::string suffix;  // What encoding adds to a derived name.
  bool force = false;
  // Whether input in no known format is copied, where it would be refused.
  bool copies_plain = false;
  bool may_read_terminal = false;
  bool remove = false;
  bool recursive = false;
  bool quiet = false;
  bool verbose = false;
  std::optional<Range> range;
  bool has_level = false;  // Else `encode` has the format's default.
  EncodeOptions encode;
  DecodeOptions decode;
  standard::Trainer::Options training;
  // Null without -D. The options above point into it.
  std::shared_ptr<const DictionaryFile> dictionary;

  [[nodiscard]] bool has_many_inputs() const { return inputs.size() > 1 || recursive; }
  [[nodiscard]] bool reads_compressed() const {
    return command == Command::decode || command == Command::test || command == Command::list;
  }
  [[nodiscard]] bool is_dictionary(FileId file) const {
    return dictionary && dictionary->id() == file;
  }
};

// Returns nothing once it has printed the help or the version. Throws UsageError, and
// `bad_parameter` for the value of an option. It also opens the dictionary.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace huff::cli
