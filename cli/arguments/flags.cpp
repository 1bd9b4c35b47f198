#include "arguments/flags.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <huff/huff.hpp>

#include "arguments/arguments.hpp"

namespace huff::cli {
namespace {

constexpr const char* kUsage = R"(Usage: huff [OPTIONS] [FILE...]
       huff encode|decode|stats [OPTIONS] [FILE... | -i INFILE]

Writes FILE.huff for each FILE, and keeps FILE. With no FILE, or -, it is a filter.
)";

constexpr const char* kExamples = R"(Examples:
  huff -3 app.log
  huff -dc app.log.huff | grep ERROR
  tar -I huff -cf photos.tar.huff photos
  huff decode -i weights.bin.huff --range 2GiB:4KiB -o tensor.bin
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
  for (const Format format : kFormats) {
    names += (names.empty() ? "" : "|") + std::string(name(format));
  }
  return names + "\nencode writes native by default; decode needs it for preorder and counts";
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
  app.add_flag("-d,--decompress", flags.decompress, "Restore FILE from FILE.huff or FILE.gz");
  app.add_flag("-t,--test", flags.test, "Verify, and write nothing");
  app.add_flag("-l,--list", flags.list, "List the format, the sizes and the saving");
  app.add_flag("-c,--stdout", flags.to_stdout, "Write to standard output");
  add_value("-i,--input", flags.input, "INFILE", "Read this file, and derive no name from it")
      ->trigger_on_parse(false);
  add_value("-o,--output", flags.output, "OUTFILE", "Write this file")->trigger_on_parse(false);
  app.add_flag("-f,--force", flags.force, "Replace an existing file whose name is derived");
  app.add_flag_callback(
         "-k,--keep", [&] { flags.remove = false; }, "Keep each input (the default)")
      ->trigger_on_parse();
  app.add_flag_callback(
         "--rm", [&] { flags.remove = true; }, "Remove each input once its output is on disk")
      ->trigger_on_parse();
  app.add_flag("-r,--recursive", flags.recursive, "Take the files in folders");
  app.add_flag("-q,--quiet", flags.quiet, "Print no warnings and no progress");
  app.add_flag("-v,--verbose", flags.verbose, "Print the sizes; with -l, the models");
  add_value("--level", flags.level, "N", "0 (fastest) to 9 (smallest), or -0 to -9; default 1");
  for (int level = 0; level <= kMaxLevel; ++level) {
    const std::string digit = std::to_string(level);
    app.add_flag_callback("-" + digit, [&flags, digit] { flags.level = digit; })
        ->trigger_on_parse()
        ->group("");
  }
  add_value("-T,--threads", flags.threads, "N", "For native; 0, the default, is every CPU");
  add_value("--range", flags.range, "START:LENGTH", "Restore only these bytes, such as 1GiB:4KiB");
  add_value("--format", flags.format, "F", format_help());
  add_value("--element", flags.element, "E", "auto, or 1 to 64 bytes per record (encode, native)");
  add_value("--magic", flags.magic, "M", "beefd00d|deadbeef|beefbbad (encode, postorder)");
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
               (word == "encode" || word == "decode" || word == "stats")) {
      flags.command = word;
    } else {
      flags.files.push_back(word);
    }
  }
}

// zstd's -19 or -10 would otherwise read as two levels, of which the last holds.
void keep_long_level_whole(std::span<const char* const> words, Flags& flags) {
  for (std::string_view word : words) {
    if (word.starts_with('-') && word != flags.input && word != flags.output &&
        std::ranges::count(flags.files, word) == 0) {
      word.remove_prefix(std::min(word.size(), word.find_first_not_of("cdfklqrtv", 1)));
      word = word.substr(0, word.find_first_not_of("0123456789"));
      if (word.size() > 1) {
        flags.level = word;
      }
    }
  }
}

}  // namespace

std::optional<Flags> read_flags(int argc, const char* const* argv) {
  Flags flags;
  CLI::App app("Compresses, restores, or analyses.", "huff");
  app.formatter(std::make_shared<HelpFormatter>())->footer(kExamples)->allow_extras();
  declare(app, flags);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  take_words(app.remaining(), flags);
  keep_long_level_whole(std::span(argv, argc), flags);
  return flags;
}

}  // namespace huff::cli
