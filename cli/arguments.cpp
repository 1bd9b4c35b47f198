#include "arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <huff/huff.hpp>

namespace huff::cli {
namespace {

constexpr const char* kExamples = R"(Examples:
  huff encode -i weights.bin -o weights.bin.huff -v
  huff decode -i weights.bin.huff -o weights.bin
  tar -c photos | huff encode --format gzip > photos.tar.gz
  huff stats -i notes.txt

The exit status is 0 for success, 1 for bad data or an I/O error, and 2 for bad usage.)";

std::string format_help() {
  std::string names;
  for (const Format format : kFormats) {
    names += (names.empty() ? "" : "|") + std::string(name(format));
  }
  return names + "\nencode writes native by default; decode needs it for preorder and counts";
}

Command parse_command(const std::string& text) {
  if (text == "encode") {
    return Command::encode;
  }
  if (text == "decode") {
    return Command::decode;
  }
  if (text == "stats") {
    return Command::stats;
  }
  throw UsageError("unknown command '" + text + "'; valid commands: encode, decode, stats");
}

// An option whose value the library parses.
class TextOption {
 public:
  TextOption(CLI::App& app, const char* flag, const char* value_name, const std::string& help)
      : option_(app.add_option(flag, text_, help)->type_name(value_name)) {}

  [[nodiscard]] std::optional<std::string_view> value() const {
    return option_->count() != 0 ? std::optional<std::string_view>(text_) : std::nullopt;
  }

 private:
  std::string text_;
  const CLI::Option* option_;
};

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  std::string command;
  CLI::App app("Compresses with Huffman codes, restores, or analyses.", "huff");
  app.footer(kExamples);
  app.set_version_flag("--version", "huff " + std::string(version()), "Print the version and exit");
  app.add_option("command", command, "encode|decode|stats")->type_name("");
  app.add_option("-i,--input", arguments.input_path, "Read this file, not standard input")
      ->type_name("INFILE");
  app.add_option("-o,--output", arguments.output_path, "Write this file, not standard output")
      ->type_name("OUTFILE");
  app.add_flag("-v,--verbose", arguments.verbose,
               "Print the sizes and the saving to standard error");
  TextOption format(app, "--format", "F", format_help());
  TextOption element(app, "--element", "E",
                     "auto|1|2|4|8: bytes per array element (encode, native)");
  TextOption magic(app, "--magic", "M", "beefd00d|deadbeef|beefbbad (encode, postorder)");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ExtrasError& error) {
    throw UsageError(std::string(error.what()) + " (files are named with -i and -o)");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }

  if (command.empty()) {
    throw UsageError("a command is needed: encode, decode or stats");
  }
  arguments.command = parse_command(command);
  if (arguments.command != Command::encode && (element.value() || magic.value())) {
    throw UsageError("--element and --magic are options of encode, not of " + command);
  }
  arguments.encode = parse_encode_options(format.value(), element.value(), magic.value());
  if (format.value()) {
    arguments.decode.format = arguments.encode.format;
  }
  return arguments;
}

}  // namespace huff::cli
