#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

// A command line that asks for something impossible.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void refuse_if(bool is_wrong, const std::string& reason);

// All that the parser, the help, the man page and the completion know about a flag.
struct Flag {
  // Such as "-o --output". Code asks by the first long one. "-NUM" stands for -0, -19 and so on.
  std::string_view names;
  // Empty for none. "[=N]" may be left out. The completion offers each of "a|b", and files for
  // FILE.
  std::string_view value;
  // The help shows the first line, and the man page all.
  std::string_view help;
};

struct CommandLine;

struct Command {
  std::string_view name;  // Empty for the one that runs when none is named.
  std::string_view operands;
  std::string_view help;                // As in Flag.
  int (*run)(const CommandLine& line);  // Returns the exit status.
  std::string_view common_flags;        // The long names of those that it takes, or "all".
  std::span<const Flag> own_flags = {};
  int failure_status = 1;  // For what `run` throws.
};

std::span<const Flag> common_flags();
std::vector<Flag> flags_of(const Command& command);
std::vector<std::string> words_of(std::string_view text);

// The command line as it was typed, before any meaning is given to it.
struct CommandLine {
  struct Option {
    std::string name;
    std::string value;
  };

  // The first operand may name one of `commands`; else the first of them holds. Throws UsageError.
  CommandLine(std::span<const Command* const> commands, std::vector<char*> words);

  // The last one holds, so that a command can override its alias. Null if none was given.
  [[nodiscard]] const Option* last_of(std::initializer_list<std::string_view> names) const;
  [[nodiscard]] bool has(std::string_view name) const { return last_of({name}) != nullptr; }
  [[nodiscard]] std::optional<std::string> value(std::string_view name) const;

  const Command* command;
  std::vector<Option> options;  // In their order.
  std::vector<std::string> operands;
};

}  // namespace huff::cli
