#include <standard/formats.hpp>

#include "batch.hpp"
#include "commands/commands.hpp"
#include "comparison.hpp"
#include "display/messages.hpp"
#include "files/paths.hpp"
#include "files/signals.hpp"

namespace huff::cli {
namespace {

bool is_streamed(Format format) {
  return format != Format::postorder && format != Format::preorder && format != Format::counts;
}

class Encode final : public Batch {
 public:
  using Batch::Batch;

  void sum_up() const {
    const std::string alone = "files left alone: " + std::to_string(left_alone_);
    if (arguments_.converts && arguments_.verbose) {
      tell("Total: " + std::to_string(total_.files) + " converted from " +
           std::to_string(total_.read_bytes) + " to " + std::to_string(total_.written_bytes) +
           " bytes, saving " + saving_of(total_.read_bytes, total_.written_bytes) + "; " + alone +
           '\n');
    } else if (!arguments_.converts && left_alone_ != 0) {
      warn(arguments_, "compressed " + alone + "; --from auto converts them");
    }
  }

 private:
  Result code(Transfer& transfer) const override {
    const Input& input = transfer.input();
    const Decoder* const decoder =
        arguments_.converts ? transfer.unwrap_if_compressed(arguments_.decode.format) : nullptr;
    EncodeOptions options = transfer.arguments().encode;
    options.mode = input.mode();
    if (!options.mode && options.format == Format::postorder) {  // It must record some.
      options.mode = S_IFREG | (0644 & ~current_umask());
    }
    options.size_hint_bytes = decoder == nullptr ? input.size_bytes() : std::nullopt;
    pass_through(transfer, *make_encoder(options));

    Result result{transfer.original_bytes(), transfer.written_bytes()};
    if (const std::optional<mode_t> mode = input.mode()) {
      result.mode = *mode & ACCESSPERMS;
    } else if (decoder != nullptr) {
      result.mode = decoder->permissions();
    }
    if (decoder != nullptr) {
      result.reason_to_keep = arguments_.force ? "" : doubt_about(*decoder);
    }
    const bool may_go = arguments_.remove || transfer.output().replaced() == input.id();
    if (may_go && holds_dictionary(arguments_, input)) {
      result.reason_to_keep = "it is the dictionary";
    }
    return result;
  }

  // What came from a pipe cannot be read again, so a signal first has it flushed.
  void pass_through(Transfer& transfer, Encoder& encoder) const {
    std::optional<DeferredStop> stop;
    if (!transfer.can_seek() && !transfer.output().is_staged() &&
        is_streamed(arguments_.encode.format)) {
      stop.emplace();
    }
    try {
      transfer.pass_through(encoder, transfer.output());
    } catch (const Stopped&) {
      encoder.flush(transfer.output());
    }
    transfer.output().flush();
  }

  bool takes(const InputName& name) override {
    if (!derives_name(name.path)) {
      return true;
    }
    if (is_left_alone(name)) {
      ++left_alone_;
      return false;
    }
    if (arguments_.dictionary && holds_dictionary(arguments_, name.open())) {
      warn(arguments_, name.path + " is left alone: it is the dictionary");
      return false;
    }
    return !(arguments_.remove && finishes_earlier_run(name));
  }

  [[nodiscard]] bool is_left_alone(const InputName& name) const {
    const std::string& path = name.path;
    const bool has_own_suffix = path.ends_with(arguments_.suffix);
    if (!arguments_.converts) {
      const bool is_alone = arguments_.force ? name.is_found && has_own_suffix
                                             : has_own_suffix || has_compressed_suffix(path);
      if (is_alone && !name.is_found) {
        throw std::runtime_error(path +
                                 " is compressed already, by its suffix; --from auto converts it, "
                                 "and -f compresses it again");
      }
      return is_alone;
    }
    const std::optional<Format> from = arguments_.decode.format;
    if (from && (!name.is_found || suffix_format(path) == from)) {
      return false;
    }
    const Input input = name.open();
    Output nowhere;
    Transfer transfer(arguments_, input, nowhere);
    if (from) {
      return standard::recognise(transfer.head()) != from;
    }
    const bool is_alone = transfer.format(std::nullopt) == arguments_.encode.format;
    if (is_alone && !name.is_found) {
      warn(arguments_, path + " is left alone: it is in that format already");
    }
    return is_alone;
  }

  // A run that was killed may have named an output, and not yet removed its input.
  [[nodiscard]] bool finishes_earlier_run(const InputName& name) const {
    const std::string path = *derived_name(name.path);
    if (struct stat status{};
        arguments_.force || lstat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
      return false;
    }
    const Input input = name.open(), earlier(path);
    // An output of this very input has its time.
    const auto time_of = [](const Input& file) {
      return std::pair(file.source()->times[1].tv_sec, file.source()->times[1].tv_nsec);
    };
    if (earlier.id() == input.id() || !input.is_removable() || time_of(earlier) != time_of(input) ||
        !holds_content_of(arguments_, earlier, input)) {
      return false;
    }
    sync_with_name(earlier.file(), path);
    input.remove();
    return true;
  }

  [[nodiscard]] std::optional<std::string> derived_name(const std::string& path) const override {
    if (arguments_.converts) {
      return decoded_name(path, ".huff").value_or(path) + arguments_.suffix;
    }
    return path + arguments_.suffix;
  }

  void prepare(Output& output) const override {
    refuse_if(output.is_terminal() && !arguments_.force,
              "compressed data is not written to a terminal; use -o or redirect the output");
    Batch::prepare(output);
    const std::string& path = output.file()->name();
    if (struct stat status{}; arguments_.dictionary && output.replaced() &&
                              stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
                              holds_dictionary(arguments_, Input(path))) {
      throw std::runtime_error(
          path + " holds the dictionary, without which the data is lost; not replaced");
    }
  }

  void verify(const Output& output, const Transfer& transfer) const override {
    if (!holds_content_of(transfer.arguments(), Input(output.file()->duplicate()),
                          transfer.input())) {
      throw std::runtime_error(
          transfer.input().file().name() +
          " is kept: it changed while it was read, or its output does not decode to it");
    }
  }

  std::uint64_t left_alone_ = 0;
};

// Without --format, the suffix that the user gave picks it.
CommandLine with_format(CommandLine line) {
  const std::string path =
      line.value("--output").value_or("name" + line.value("--suffix").value_or(""));
  if (!line.has("--format") && has_compressed_suffix(path)) {
    const std::optional<Format> format = suffix_format(path);
    refuse_if(!format,
              "huff does not write the format of that suffix; --format names one that it does");
    line.options.push_back({"--format", std::string(name(*format))});
  }
  return line;
}

int encode(const CommandLine& line) {
  const auto* const misplaced =
      line.last_of({"--decompress", "--test", "--list", "--range", "--tail", "--recover"});
  if (misplaced != nullptr) {
    throw UsageError(misplaced->name + " is for -d and decode, which read compressed data");
  }
  const Arguments arguments(with_format(line));
  const Format format = arguments.encode.format;
  refuse_if(arguments.output && arguments.has_many_inputs() &&
                (!is_streamed(format) || format == Format::brotli),
            "an output in the " + std::string(name(format)) + " format holds only one file");
  if (const Dictionary* const base = arguments.encode.dictionary;
      base != nullptr && (standard::looks_compressed(base->bytes()) ||
                          has_compressed_suffix(*line.value("--dictionary")))) {
    warn(arguments,
         "the dictionary is compressed, so it will hardly help; -D <(huff -dc FILE) gives its "
         "content");
  }
  Encode batch(arguments);
  const int status = batch.run();
  batch.sum_up();
  return status;
}

int encode_or_decode(const CommandLine& line) {
  return line.last_of({"--decompress", "--test", "--list"}) != nullptr ? kDecode.run(line)
                                                                       : encode(line);
}

}  // namespace

const Command kPlain = {
    "", "[FILE...]",
    R"(Writes FILE.huff for each FILE, and keeps FILE. With no FILE, or -, it is a filter.
A FILE whose suffix says that it is compressed is left alone. One bad file does not stop the others.
The exit status is 0 for success, 1 for bad data or an I/O error, and 2 for bad usage.)",
    &encode_or_decode, "all"};
const Command kEncode = {"encode", "[FILE...]", "Compress, as without a command.", &encode, "all"};

}  // namespace huff::cli
