#include "arguments/command_line.hpp"

#include <getopt.h>
#include <unistd.h>

#include <algorithm>
#include <list>
#include <map>

namespace huff::cli {
namespace {

constexpr int kOperand = 1;
constexpr int kFirstLongCode = 256;

// Reads words with getopt_long, in their order.
class Scanner {
 public:
  Scanner(const Command& command, std::span<char*> words) : words_(words) {
    for (const Flag& flag : flags_of(command)) {
      const int colons = flag.value.empty() ? 0 : 1 + flag.value.starts_with('[');
      const std::string key = words_of(flag.names.substr(flag.names.find("--"))).front();
      for (const std::string& name : words_of(flag.names)) {
        if (name.starts_with("--")) {
          const int code = kFirstLongCode + static_cast<int>(longs_.size());
          longs_.push_back({&names_.emplace_back(name)[2], colons, nullptr, code});
          keys_[code] = key;
          continue;
        }
        for (const char letter : name == "-NUM" ? "0123456789" : name.substr(1)) {
          letters_ += letter + std::string(name == "-NUM" ? 0 : colons, ':');
          keys_.emplace(letter, key);  // Of two flags with one letter, the command's own has it.
        }
      }
    }
    longs_.push_back({});
    optind = 0;  // Starts getopt afresh.
  }

  // Returns the index of the first operand, or 0 if "--" or the end comes first.
  std::size_t find_operand() {
    for (int code = next(); code != -1; code = next()) {
      if (code == kOperand) {
        return word_;
      }
    }
    return 0;
  }

  void read_into(CommandLine& line) {
    int word_of_digit = 0;  // getopt reads -19 as -1 and -9.
    for (int code = next(); code != -1; code = next()) {
      const bool is_digit = code >= '0' && code <= '9';
      if (code == kOperand) {
        line.operands.emplace_back(optarg);
      } else if (code == '?' || code == ':') {
        throw complaint(code, line.command->name);
      } else if (!is_digit) {
        line.options.push_back({keys_.at(code), optarg != nullptr ? optarg : ""});
      } else if (word_of_digit == word_) {
        line.options.back().value += static_cast<char>(code);
      } else {
        line.options.push_back({keys_.at(code), {static_cast<char>(code)}});
      }
      word_of_digit = is_digit ? word_ : 0;
    }
    line.operands.insert(line.operands.end(), words_.begin() + optind, words_.end());
  }

 private:
  int next() {
    word_ = std::max(optind, 1);
    return getopt_long(static_cast<int>(words_.size()), words_.data(), letters_.c_str(),
                       longs_.data(), nullptr);
  }

  [[nodiscard]] UsageError complaint(int code, std::string_view command) const {
    if (keys_.contains(optopt)) {
      return UsageError{keys_.at(optopt) + (code == ':' ? " needs a value" : " takes no value")};
    }
    const std::string name =
        optopt != 0 ? std::string{'-', static_cast<char>(optopt)} : words_[word_];
    return UsageError{"unknown option " + name + (command.empty() ? "" : " for ") +
                      std::string(command)};
  }

  std::span<char*> words_;
  int word_ = 0;                // The one that next() read from.
  std::string letters_ = "-:";  // Operands come in their place, and getopt prints nothing.
  std::list<std::string> names_;
  std::vector<option> longs_;
  std::map<int, std::string> keys_;  // By getopt's code.
};

// Whether the shell may have made the word and the next one from `*`, or a user named two files.
bool may_be_files(std::span<char*> words) {
  return std::ranges::all_of(words.first(std::min<std::size_t>(words.size(), 2)),
                             [](const std::string& word) {
                               return !word.starts_with('-') && word.find('/') >= word.size() - 1 &&
                                      access(word.c_str(), F_OK) == 0;
                             });
}

}  // namespace

void refuse_if(bool is_wrong, const std::string& reason) {
  if (is_wrong) {
    throw UsageError(reason);
  }
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  for (std::size_t start = 0; start < text.size(); start += words.back().size() + 1) {
    words.emplace_back(text.substr(start, text.find(' ', start) - start));
  }
  return words;
}

std::vector<Flag> flags_of(const Command& command) {
  std::vector<Flag> flags(command.own_flags.begin(), command.own_flags.end());
  const std::vector<std::string> taken = words_of(std::string(command.common_flags) + " --help");
  std::ranges::copy_if(common_flags(), std::back_inserter(flags), [&](const Flag& flag) {
    return taken.front() == "all" ||
           std::ranges::find_first_of(taken, words_of(flag.names)) != taken.end();
  });
  return flags;
}

CommandLine::CommandLine(std::span<const Command* const> commands, std::vector<char*> words)
    : command(commands.front()) {
  const std::size_t first = Scanner(*command, words).find_operand();
  const std::string word = first != 0 ? words[first] : "";
  if (const auto named = std::ranges::find(commands, word, &Command::name);
      !word.empty() && named != commands.end()) {
    refuse_if(may_be_files(std::span(words).subspan(first)),
              word + " is both a command and a file here; write ./" + word + " for the file, or '" +
                  word + " --' for the command");
    command = *named;
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(first));
  }
  Scanner(*command, words).read_into(*this);
}

const CommandLine::Option* CommandLine::last_of(
    std::initializer_list<std::string_view> names) const {
  const auto found =
      std::find_first_of(options.rbegin(), options.rend(), names.begin(), names.end(),
                         [](const Option& option, auto name) { return option.name == name; });
  return found != options.rend() ? &*found : nullptr;
}

std::optional<std::string> CommandLine::value(std::string_view name) const {
  const Option* const option = last_of({name});
  return option != nullptr ? std::optional(option->value) : std::nullopt;
}

}  // namespace huff::cli
