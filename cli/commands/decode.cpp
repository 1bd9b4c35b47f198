#include <unistd.h>

#include <algorithm>

#include <standard/formats.hpp>

#include "batch.hpp"
#include "commands/commands.hpp"
#include "commands/window.hpp"
#include "display/messages.hpp"
#include "files/paths.hpp"

namespace huff::cli {
namespace {

Range parse_range(const std::string& text) {
  constexpr const char* kFlag = "--range START:LENGTH";
  const std::size_t colon = text.find(':');
  refuse_if(colon == std::string::npos, "--range takes START:LENGTH, such as 1GiB:4096");
  const std::uint64_t start = parse_size(kFlag, text.substr(0, colon));
  const std::uint64_t length =
      colon + 1 == text.size() ? UINT64_MAX : parse_size(kFlag, text.substr(colon + 1));
  return {start, std::min(length, UINT64_MAX - start)};
}

class Decode final : public Batch {
 public:
  Decode(const CommandLine& line, const Arguments& arguments)
      : Batch(arguments),
        is_test_(line.has("--test")),
        copies_plain_(!is_test_ && arguments.force && arguments.output == kStandardStream) {
    if (const std::optional<std::string> text = line.value("--range")) {
      refuse_if(arguments.remove, "--rm would lose what lies outside --range");
      range_ = parse_range(*text);
    }
  }

  int test() {
    return for_each_input(arguments_, [&](const InputName& name) {
      if (Output nowhere; !name.is_found || is_wanted(name.path)) {
        convert(name.open(), nowhere);
      }
    });
  }

 private:
  Result code(Transfer& transfer) const override {
    if (!range_) {
      return restore(transfer, transfer.output());
    }
    if (transfer.format(arguments_.decode.format) == Format::native) {
      const DecodedRange part = decode_range(transfer, range_->offset_bytes, range_->size_bytes,
                                             transfer.output(), arguments_.decode);
      return {part.size_bytes, std::nullopt, part.permissions};
    }
    Window window(transfer.output(), *range_);
    Result result = restore(transfer, window);
    result.compressed_bytes.reset();
    return result;
  }

  Result restore(Transfer& transfer, Sink& sink) const {
    if (copies_plain_ && !transfer.format(arguments_.decode.format)) {
      for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
        sink.append_large(bytes);
      }
      return {transfer.written_bytes(), std::nullopt};
    }
    const std::unique_ptr<Decoder> decoder = transfer.decode_into(sink, arguments_.decode);
    // Scripts take any message for a failure, so this one is only for a person.
    if (decoder->format() == Format::brotli &&
        (arguments_.verbose || (is_test_ && isatty(STDERR_FILENO) != 0))) {
      warn(arguments_, transfer.input().file().name() + " is unverified: brotli has no checksum");
    }
    return {transfer.written_bytes(), transfer.read_bytes(), decoder->permissions()};
  }

  [[nodiscard]] bool is_wanted(const std::string& path) const override {
    return copies_plain_ || decoded_name(path, arguments_.suffix);
  }

  [[nodiscard]] std::optional<std::string> derived_name(const std::string& path) const override {
    return decoded_name(path, arguments_.suffix);
  }

  void prepare(Output& output) const override {
    // Only a restored version may take the place of the one that it was made from.
    if (!output.is_staged()) {
      Batch::prepare(output);
    }
    output.allow_holes();
  }

  const bool is_test_;
  const bool copies_plain_;  // Whether input in no known format is copied, and not refused.
  std::optional<Range> range_;
};

int decode(const CommandLine& line) {
  // tar -I passes the options for compressing both ways.
  CommandLine own = line;
  std::erase_if(own.options, [](const CommandLine::Option& option) {
    return std::set<std::string>{"--level", "--fast", "--best", "--element", "--magic"}.contains(
        option.name);
  });
  const Arguments arguments(own);
  refuse_if(line.command != &kDecode && !arguments.force && isatty(STDIN_FILENO) != 0 &&
                std::ranges::count(arguments.inputs, kStandardStream) != 0,
            "compressed data is not read from a terminal; name a file or redirect it");
  if (!line.has("--test") && !line.has("--list")) {
    return Decode(line, arguments).run();
  }
  refuse_if(line.has("--test") && line.has("--list"), "-t and -l exclude each other");
  refuse_if(line.has("--output"), "-t and -l write no file, so they take no -o");
  refuse_if(line.has("--range"), "--range is an option of -d and decode");
  return line.has("--list") ? list(arguments) : Decode(line, arguments).test();
}

}  // namespace

const Command kDecode = {"decode", "[FILE...]", R"(Restore, as -d does.
Both ignore the options for compressing.)",
                         &decode, "all"};

}  // namespace huff::cli
