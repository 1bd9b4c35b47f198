#include "arguments/arguments.hpp"

#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>

#include <standard/formats.hpp>

#include "files/paths.hpp"
#include "quantities.hpp"

namespace huff::cli {
namespace {

// More than any machine has CPUs for: a slip of the finger, which would cost gigabytes.
constexpr unsigned kMaxThreads = 1024;
constexpr unsigned kMaxWindowBits = 31;

std::optional<std::string> level_of(const CommandLine& line, Format format) {
  const auto* const option = line.last_of({"--level", "--fast", "--best"});
  if (option == nullptr || option->name == "--level") {
    return line.value("--level");
  }
  return std::to_string(option->name == "--fast" ? 1 : standard::levels(format).most);
}

bool is_standard_input(const std::string& path) {
  return path == kStandardStream || descriptor_named(path) == STDIN_FILENO;
}

}  // namespace

std::uint64_t parse_size(std::string_view flag, const std::string& text) {
  const std::optional<std::uint64_t> size_bytes = report::parse_size(text);
  refuse_if(!size_bytes,
            std::string(flag) + " takes sizes such as 4096 or 1.5MiB; not '" + text + "'");
  return *size_bytes;
}

std::uint64_t parse_count(std::string_view flag, const std::string& text, std::uint64_t most) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  refuse_if(error != std::errc() || *end != '\0' || count > most,
            std::string(flag) + " takes 0 to " + std::to_string(most) + "; not '" + text + "'");
  return count;
}

Arguments::Arguments(const CommandLine& line)
    : inputs(line.operands),
      has_files(!inputs.empty()),
      output(line.value("--output")),
      force(line.has("--force")),
      recursive(line.has("--recursive")),
      quiet(line.has("--quiet")),
      verbose(line.has("--verbose")) {
  remove = line.has("--rm") && line.last_of({"--rm", "--keep"})->name == "--rm";
  for (const char* const once : {"--input", "--output"}) {
    refuse_if(std::ranges::count(line.options, once, &CommandLine::Option::name) > 1,
              std::string(once) + " may be given only once");
  }
  refuse_if(has_files && line.has("--input"), "name the input with -i or as FILE, not both");
  refuse_if(recursive && !has_files, "-r needs a folder as FILE");
  if (!has_files) {
    inputs = {line.value("--input").value_or(kStandardStream)};
  }
  if (line.has("--stdout") || !has_files) {
    output = output.value_or(kStandardStream);
    refuse_if(line.has("--stdout") && output != kStandardStream, "-c and -o exclude each other");
  }

  const std::optional<std::string> format = line.value("--format");
  decode.format = format ? std::optional(parse_format(*format)) : std::nullopt;
  encode = parse_encode_options(format, line.value("--element"), line.value("--magic"),
                                level_of(line, decode.format.value_or(Format::native)));
  if (const std::optional<std::string> from = line.value("--from")) {
    converts = true;
    decode.format =
        strcasecmp(from->c_str(), "auto") == 0 ? std::nullopt : std::optional(parse_format(*from));
  }
  if (const std::optional<std::string> bits = line.value("--long")) {
    const auto wanted =
        bits->empty() ? kMaxWindowBits : parse_count("--long", *bits, kMaxWindowBits);
    decode.max_window_bits = std::max(decode.max_window_bits, static_cast<int>(wanted));
  }
  encode.threads = decode.threads =
      parse_count("--threads", line.value("--threads").value_or("0"), kMaxThreads);
  suffix = line.value("--suffix").value_or(std::string(standard::suffix(encode.format)));
  refuse_if(suffix.empty() || suffix.find('/') != std::string::npos,
            "a suffix cannot be empty or hold a slash");

  if (const std::optional<std::string> path = line.value("--dictionary")) {
    refuse_if(is_standard_input(*path) && std::ranges::any_of(inputs, is_standard_input),
              "standard input cannot be both the dictionary and an input");
    dictionary = std::make_shared<DictionaryFile>(*path);
    encode.dictionary = decode.dictionary = &dictionary->dictionary();
  }
}

}  // namespace huff::cli
