#include <unistd.h>

#include <algorithm>

#include <huff/recover.hpp>
#include <standard/formats.hpp>

#include "batch.hpp"
#include "commands/commands.hpp"
#include "commands/tail.hpp"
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
        recovers_(line.has("--recover")),
        copies_plain_(!is_test_ && arguments.force && arguments.output == kStandardStream) {
    if (const std::optional<std::string> text = line.value("--range")) {
      refuse_if(recovers_ || line.has("--tail"), "--range excludes --recover and --tail");
      range_ = parse_range(*text);
    }
    if (const std::optional<std::string> text = line.value("--tail")) {
      refuse_if(!arguments.output, "--tail needs -c or -o");
      tail_lines_ = parse_count("--tail", *text, UINT64_MAX);
    }
    refuse_if(arguments.remove && (range_ || tail_lines_),
              "--rm would lose what lies outside --range or --tail");
  }

  int test() {
    int status = 0;
    const int walk_status = for_each_input(arguments_, [&](const InputName& name) {
      if (takes(name)) {
        const Input input = name.open();
        Output nowhere;
        Transfer transfer(arguments_, input, nowhere);
        status = std::max(status, convert(transfer).status);
      }
    });
    return std::max(status, walk_status);
  }

 private:
  Result code(Transfer& transfer) const override {
    if (!range_ && !tail_lines_) {
      return restore(transfer, transfer.output());
    }
    Result result = range_ ? restore_range(transfer) : restore_tail(transfer);
    result.original_bytes = transfer.written_bytes();
    result.compressed_bytes.reset();
    result.reason_to_keep = "only a part was asked for";
    return result;
  }

  Result restore_range(Transfer& transfer) const {
    if (transfer.format(arguments_.decode.format) == Format::native) {
      const DecodedRange part = decode_range(transfer, range_->offset_bytes, range_->size_bytes,
                                             transfer.output(), arguments_.decode);
      return {part.size_bytes, std::nullopt, part.permissions};
    }
    Window window(transfer.output(), *range_);
    return restore(transfer, window);
  }

  Result restore_tail(Transfer& transfer) const {
    const bool is_native =
        is_recovered(transfer) || transfer.format(arguments_.decode.format) == Format::native;
    if (is_native && transfer.can_seek()) {
      return list_losses(transfer, [&](const LossHandler& on_loss) {
        return decode_tail(transfer, *tail_lines_, transfer.output(), on_loss, arguments_.decode);
      });
    }
    Tail tail(*tail_lines_);
    Result result = is_native ? recover_into(transfer, tail) : restore(transfer, tail);
    transfer.output().append_large(tail.bytes());
    return result;
  }

  Result restore(Transfer& transfer, Sink& sink) const {
    if (is_recovered(transfer)) {
      return recover_into(transfer, sink);
    }
    const Input& input = transfer.input();
    if (copies_plain_ && !transfer.format(arguments_.decode.format)) {
      for (auto bytes = transfer.next_bytes(); !bytes.empty(); bytes = transfer.next_bytes()) {
        sink.append_large(bytes);
      }
      return {transfer.written_bytes(), std::nullopt};
    }
    if (copies_plain_ && has_compressed_suffix(derived_name(input.path()).value_or(""))) {
      warn(arguments_, input.path() +
                           " is compressed twice, by its name; a second huff -dcf in the pipe "
                           "gives its content");
    }
    const std::unique_ptr<Decoder> decoder = decode_strictly(transfer, sink);
    const std::string doubt = doubt_about(*decoder);
    if (!doubt.empty() && is_test_) {
      warn(arguments_, input.file().name() + " is unverified: " + doubt);
    }
    return {transfer.written_bytes(), transfer.read_bytes(), decoder->permissions(),
            arguments_.force ? "" : doubt};
  }

  static std::unique_ptr<Decoder> decode_strictly(Transfer& transfer, Sink& sink) {
    const bool is_native = standard::recognise(transfer.head(4)) == Format::native;
    try {
      return transfer.decode_into(sink);
    } catch (const Error& error) {
      const std::string message = error.what();
      if (is_native && error.code() == ErrorCode::corrupt &&
          message.find("--recover") == std::string::npos) {
        throw Error(error.code(), message + " (--recover goes on after damage)");
      }
      throw;
    }
  }

  // Damage may have hit the magic, so this takes all that seems to be in no other format.
  bool is_recovered(Transfer& transfer) const {
    if (!recovers_ || arguments_.decode.format.value_or(Format::native) != Format::native) {
      return false;
    }
    const std::string& path = transfer.input().path();
    const std::optional<Format> found = standard::recognise(transfer.head());
    if (found || has_compressed_suffix(path)) {
      return (found ? found : suffix_format(path)) == Format::native;
    }
    return !copies_plain_ || standard::describe_unreadable(transfer.head());
  }

  Result recover_into(Transfer& transfer, Sink& sink) const {
    return list_losses(transfer, [&](const LossHandler& on_loss) {
      return recover(transfer, sink, on_loss, transfer.arguments().decode);
    });
  }

  static Result list_losses(Transfer& transfer,
                            const std::function<DecodedRange(const LossHandler&)>& read) {
    bool has_lost = false;
    const DecodedRange part = read([&](const Loss& loss, std::uint64_t /*written_bytes*/) {
      has_lost = true;
      transfer.end_progress();
      say(transfer.input().file().name() + ": " + loss.describe());
    });
    if (has_lost && part.size_bytes == 0 && transfer.output().is_staged()) {
      throw std::runtime_error(transfer.input().file().name() + " has nothing that verifies");
    }
    return {part.size_bytes, transfer.read_bytes(), part.permissions,
            has_lost ? "a part of it was lost" : "", has_lost ? kBadDataOrIo : 0};
  }

  bool takes(const InputName& name) override {
    const bool is_taken = !name.is_found || copies_plain_ || derived_name(name.path);
    if (!is_taken && has_compressed_suffix(name.path)) {
      warn(arguments_, name.path + " is in a format that huff does not read; skipped");
    }
    return is_taken;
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
  const bool recovers_;
  const bool copies_plain_;  // Whether input in no known format is copied, and not refused.
  std::optional<Range> range_;
  std::optional<std::uint64_t> tail_lines_;
};

int decode(const CommandLine& line) {
  // tar -I passes the options for compressing both ways.
  CommandLine own = line;
  std::erase_if(own.options, [](const CommandLine::Option& option) {
    return std::set<std::string>{"--level", "--fast", "--best", "--element", "--magic", "--from"}
        .contains(option.name);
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
  refuse_if(line.has("--range") || line.has("--tail"), "--range and --tail are for -d and decode");
  refuse_if(line.has("--list") && line.has("--recover"), "--recover is for -d and -t");
  return line.has("--list") ? list(arguments) : Decode(line, arguments).test();
}

}  // namespace

const Command kDecode = {"decode", "[FILE...]", R"(Restore, as -d does.
Both ignore the options for compressing.)",
                         &decode, "all"};

}  // namespace huff::cli
