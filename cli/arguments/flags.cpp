#include "arguments/flags.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <huff/huff.hpp>
#include <standard/formats.hpp>

#include "arguments/arguments.hpp"

namespace huff::cli {
namespace {

constexpr const char* kUsage = R"(Usage: huff [OPTIONS] [FILE...]
       huff encode|decode|stats [OPTIONS] [FILE... | -i INFILE]
       huff train -o FILE [--size SIZE] [--lines] SAMPLE...

Writes FILE.huff for each FILE, and keeps FILE. With no FILE, or -, it is a filter.
)";

constexpr const char* kExamples = R"(Examples:
  huff -3 app.log
  huff -dc app.log.huff | grep ERROR
  tar -I huff -cf photos.tar.huff photos
  huff decode -i weights.bin.huff --range 2GiB:4KiB -o tensor.bin
  huff -D monday.csv tuesday.csv
  huff train --lines -o events.dict events.ndjson
  huff stats notes.txt

The exit status is 0 for success, 1 for bad data or an I/O error, and 2 for bad usage.)";

class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override {
    return kUsage;
  }
};

std::string format_help() {
  std::string names;
  for (const Format format : standard::formats()) {
    names += (names.empty() ? "" : "|") + std::string(name(format));
  }
  return names +
         "\nencode writes native by default; decode needs it for preorder, counts,\nand brotli "
         "without its suffix";
}

void declare(CLI::App& app, Flags& flags) {
  // Of two values the last holds, so that a command can override its alias.
  const auto add_value = [&](const char* names, std::optional<std::string>& value,
                             const char* value_name, const std::string& help) {
    const auto store = [&value](const std::string& text) { value = text; };
    return app.add_option_function<std::string>(names, store, help)
        ->type_name(value_name)
        ->trigger_on_parse();
  };
  app.set_version_flag("-V,--version", "huff " + std::string(version()),
                       "Print the version and exit");
  app.add_flag("-d,--decompress,--uncompress", flags.decompress,
               "Restore FILE from FILE.huff, .gz, .zst or .br");
  app.add_flag("-t,--test", flags.test, "Verify, and write nothing");
  app.add_flag("-l,--list", flags.list, "List the format, the sizes and the saving");
  app.add_flag("-c,--stdout,--to-stdout", flags.to_stdout, "Write to standard output");
  add_value("-i,--input", flags.input, "INFILE", "Read this file, and derive no name from it")
      ->trigger_on_parse(false);
  add_value("-o,--output", flags.output, "OUTFILE", "Write this file")->trigger_on_parse(false);
  app.add_flag("-f,--force", flags.force,
               "Replace an existing file whose name is derived; with -dc, copy plain input");
  add_value("-S,--suffix", flags.suffix, "SUFFIX", "Add or strip this one, not the format's");
  app.add_flag("-n,--no-name")->description("Does nothing: huff records no name and no time");
  app.add_flag_callback(
         "-k,--keep", [&] { flags.remove = false; }, "Keep each input (the default)")
      ->trigger_on_parse();
  app.add_flag_callback(
         "--rm", [&] { flags.remove = true; }, "Remove each input once its output is on disk")
      ->trigger_on_parse();
  app.add_flag("-r,--recursive", flags.recursive, "Take the files in folders");
  app.add_flag("-q,--quiet", flags.quiet, "Print no warnings and no progress");
  app.add_flag("-v,--verbose", flags.verbose, "Print the sizes; with -l, the models");
  add_value("-T,--threads", flags.threads, "N", "For native; 0, the default, is every CPU");
  add_value("-D,--dictionary,--patch-from", flags.dictionary, "FILE",
            "A trained dictionary, or the data's previous version (native, zstd)");
  add_value("--range", flags.range, "START:LENGTH", "Restore only these bytes, such as 1GiB:4KiB");
  add_value("--format", flags.format, "F", format_help());
  add_value("--element", flags.element, "E", "auto, or 1 to 64 bytes per record (encode, native)");
  add_value("--magic", flags.magic, "M", "beefd00d|deadbeef|beefbbad (encode, postorder)");
  add_value("--size", flags.size, "SIZE",
            "The most that the dictionary takes; default 64KiB (train)");
  app.add_flag("--lines", flags.lines, "Each line is a sample, not each file (train)");
  add_value("--level", flags.level, "N",
            "Or -N. Higher is smaller: 0 to 9, default 1; 3 suits logs, JSON and CSV\n"
            "zstd has 1 to 19, default 3; brotli has 0 to 11, default 6");
}

// The short forms of --level. CLI11 reads -19 as the flags -1 and -9, so each of those takes the
// whole number from `current_word`, the argument that is being parsed.
void declare_level_flags(CLI::App& app, Flags& flags,
                         const std::function<std::string_view()>& current_word) {
  constexpr const char* kDigits = "0123456789";
  const auto add = [&](const std::string& name, const std::string& help, const auto& level_of) {
    const auto store = [&flags, level_of] { flags.level = level_of(); };
    return app.add_flag_callback(name, store, help)->trigger_on_parse()->disable_flag_override();
  };
  add("--fast", "Level 1", [] { return "1"; });
  add("--best", "The format's highest level", [] { return kBestLevel; });
  for (const char digit : std::string_view(kDigits)) {
    add({'-', digit}, "", [current_word] {
      std::string_view word = current_word();
      word.remove_prefix(word.find_first_of(kDigits));
      return word.substr(0, word.find_first_not_of(kDigits));
    })->group("");
  }
}

// The words that are no options. They are not given to CLI11, which splits a name such as "[a,b]".
void take_words(const std::vector<std::string>& words, Flags& flags) {
  bool only_files = false;
  for (const std::string& word : words) {
    if (!only_files && word == "--") {
      only_files = true;
    } else if (!only_files && word.size() > 1 && word.front() == '-') {
      throw UsageError("unknown option " + word);
    } else if (!only_files && !flags.command && flags.files.empty() &&
               (word == "encode" || word == "decode" || word == "stats" || word == "train")) {
      flags.command = word;
    } else {
      flags.files.push_back(word);
    }
  }
}

}  // namespace

std::optional<Flags> read_flags(int argc, const char* const* argv) {
  Flags flags;
  CLI::App app("Compresses, restores, or analyses.", "huff");
  app.formatter(std::make_shared<HelpFormatter>())->footer(kExamples)->allow_extras();
  declare(app, flags);
  // CLI11 takes the words from the back of this list, each before it acts on that word.
  std::vector<std::string> unread(std::reverse_iterator(argv + argc),
                                  std::reverse_iterator(argv + std::min(argc, 1)));
  declare_level_flags(app, flags, [&] { return argv[argc - 1 - unread.size()]; });
  try {
    app.parse(unread);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  take_words(app.remaining(), flags);
  return flags;
}

}  // namespace huff::cli
