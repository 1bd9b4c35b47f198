#include "arguments/arguments.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <string_view>

#include <standard/formats.hpp>

#include "arguments/flags.hpp"
#include "files/paths.hpp"

namespace huff::cli {
namespace {

constexpr std::uint64_t kMaxBytes = std::numeric_limits<std::uint64_t>::max();
// More than any machine has CPUs for: a slip of the finger, which would cost gigabytes.
constexpr unsigned kMaxThreads = 1024;

struct Unit {
  const char* name;
  int shift_bits;
};

constexpr Unit kUnits[] = {{"", 0},   {"B", 0},    {"KiB", 10}, {"K", 10},   {"MiB", 20},
                           {"M", 20}, {"GiB", 30}, {"G", 30},   {"TiB", 40}, {"T", 40}};

std::optional<std::uint64_t> parse_size(const std::string& text) {
  std::uint64_t count = 0;
  const auto [unit, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  for (const auto& [name, shift_bits] : kUnits) {
    if (error == std::errc() && strcasecmp(unit, name) == 0 && count <= kMaxBytes >> shift_bits) {
      return count << shift_bits;
    }
  }
  return std::nullopt;
}

Range parse_range(const std::string& text) {
  if (const std::size_t colon = text.find(':'); colon != std::string::npos) {
    const auto start = parse_size(text.substr(0, colon));
    const auto length = colon + 1 == text.size() ? kMaxBytes : parse_size(text.substr(colon + 1));
    if (start && length) {
      return {*start, std::min(*length, kMaxBytes - *start)};
    }
  }
  throw UsageError("--range takes START:LENGTH in whole bytes, KiB, MiB, GiB or TiB, such as " +
                   std::string("1GiB:4096; not '") + text + "'");
}

unsigned parse_threads(std::string_view text) {
  unsigned count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc() || end != text.end() || count > kMaxThreads) {
    throw UsageError("--threads takes 1 to " + std::to_string(kMaxThreads) +
                     ", or 0 for every CPU; not '" + std::string(text) + "'");
  }
  return count;
}

void refuse_if(bool is_wrong, const std::string& reason) {
  if (is_wrong) {
    throw UsageError(reason);
  }
}

Command choose_command(const Flags& flags) {
  if (flags.command.value_or("decode") != "decode") {
    refuse_if(flags.decompress || flags.test || flags.list,
              "-d, -t and -l read compressed data, which encode, stats and train do not");
    if (flags.command == "train") {
      return Command::train;
    }
    return flags.command == "stats" ? Command::stats : Command::encode;
  }
  refuse_if(flags.test && flags.list, "-t and -l exclude each other");
  if (flags.test || flags.list) {
    return flags.test ? Command::test : Command::list;
  }
  return flags.command || flags.decompress ? Command::decode : Command::encode;
}

void choose_files(const Flags& flags, Arguments& arguments) {
  const Command command = arguments.command;
  arguments.has_files = !flags.files.empty();
  refuse_if(arguments.has_files && flags.input, "name the input with -i or as FILE, not both");
  refuse_if(flags.recursive && !arguments.has_files, "-r needs a folder as FILE");
  arguments.inputs =
      arguments.has_files ? flags.files : std::vector{flags.input.value_or(kStandardStream)};

  refuse_if(flags.to_stdout && flags.output.value_or(kStandardStream) != kStandardStream,
            "-c and -o exclude each other");
  if (command == Command::test || command == Command::list) {
    refuse_if(flags.output.has_value(), "-t and -l write no file, so they take no -o");
  } else if (flags.output || flags.to_stdout || !arguments.has_files || command == Command::stats ||
             command == Command::train) {
    arguments.output = flags.output.value_or(kStandardStream);
  }
  arguments.copies_plain =
      command == Command::decode && flags.force && arguments.output == kStandardStream;
}

bool can_be_joined(Format format) {
  return format == Format::native || format == Format::gzip || format == Format::zstd;
}

// With -d the options of encode are checked and ignored, since tar -I passes them both ways.
void choose_coding(const Flags& flags, Arguments& arguments) {
  if (const std::string command = flags.command.value_or("encode"); command != "encode") {
    refuse_if(flags.element || flags.magic,
              "--element and --magic are options of encode, not of " + command);
    refuse_if(flags.level && command != "stats", "a level is for encode and stats, not " + command);
  }
  const Format format = flags.format ? parse_format(*flags.format) : Format::native;
  const auto level =
      flags.level == kBestLevel ? std::to_string(standard::levels(format).most) : flags.level;
  arguments.encode = parse_encode_options(flags.format, flags.element, flags.magic, level);
  if (flags.format) {
    arguments.decode.format = format;
  }
  arguments.encode.threads = arguments.decode.threads = parse_threads(flags.threads.value_or("0"));
  refuse_if(arguments.command == Command::encode && arguments.output &&
                arguments.has_many_inputs() && !can_be_joined(format),
            "an output in the " + std::string(name(format)) + " format holds only one file");
  arguments.suffix = flags.suffix.value_or(std::string(standard::suffix(format)));
  refuse_if(arguments.suffix.empty() || arguments.suffix.find('/') != std::string::npos,
            "a suffix cannot be empty or hold a slash");
  if (flags.range) {
    refuse_if(arguments.command != Command::decode, "--range is an option of -d and decode");
    refuse_if(flags.remove, "--rm would lose what lies outside --range");
    arguments.range = parse_range(*flags.range);
  }
}

void choose_training(const Flags& flags, Arguments& arguments) {
  refuse_if(arguments.command != Command::train && (flags.size || flags.lines),
            "--size and --lines are options of train");
  arguments.training.by_lines = flags.lines;
  if (flags.size) {
    const std::optional<std::uint64_t> size_bytes = parse_size(*flags.size);
    if (!size_bytes) {
      throw UsageError("--size takes whole bytes, KiB or MiB, such as 64KiB; not '" + *flags.size +
                       "'");
    }
    arguments.training.size_bytes = *size_bytes;
  }
}

bool is_standard_input(const std::string& path) {
  return path == kStandardStream || descriptor_named(path) == STDIN_FILENO;
}

void open_dictionary(const std::string& path, Arguments& arguments) {
  refuse_if(arguments.command == Command::stats || arguments.command == Command::train,
            "stats and train take no dictionary; encode -v shows what one saves");
  refuse_if(is_standard_input(path) && std::ranges::any_of(arguments.inputs, is_standard_input),
            "standard input cannot be both the dictionary and an input");
  arguments.dictionary = std::make_shared<DictionaryFile>(path);
  arguments.encode.dictionary = arguments.decode.dictionary = &arguments.dictionary->dictionary();
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  const std::optional<Flags> flags = read_flags(argc, argv);
  if (!flags) {
    return std::nullopt;
  }
  Arguments arguments;
  arguments.command = choose_command(*flags);
  arguments.force = flags->force;
  arguments.may_read_terminal = flags->force || flags->command || !arguments.reads_compressed();
  arguments.remove = flags->remove;
  arguments.has_level = flags->level.has_value();
  arguments.recursive = flags->recursive;
  arguments.quiet = flags->quiet;
  arguments.verbose = flags->verbose;
  choose_files(*flags, arguments);
  choose_coding(*flags, arguments);
  choose_training(*flags, arguments);
  if (flags->dictionary) {
    open_dictionary(*flags->dictionary, arguments);
  }
  return arguments;
}

}  // namespace huff::cli
