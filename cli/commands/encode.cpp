#include "batch.hpp"
#include "commands/commands.hpp"

namespace huff::cli {
namespace {

class Encode final : public Batch {
 public:
  using Batch::Batch;

 private:
  Result code(Transfer& transfer) const override {
    EncodeOptions options = arguments_.encode;
    options.mode = transfer.input().mode();
    transfer.pass_through(*make_encoder(options), transfer.output());
    const auto mode = options.mode ? std::optional(*options.mode & ACCESSPERMS) : std::nullopt;
    return {transfer.read_bytes(), transfer.written_bytes(), mode};
  }

  [[nodiscard]] bool is_wanted(const std::string& path) const override {
    return arguments_.output || !path.ends_with(arguments_.suffix);
  }

  void prepare(Output& output) const override {
    refuse_if(output.is_terminal() && !arguments_.force,
              "compressed data is not written to a terminal; use -o or redirect the output");
    Batch::prepare(output);
  }
};

int encode(const CommandLine& line) {
  refuse_if(line.last_of({"--decompress", "--test", "--list"}) != nullptr,
            "-d, -t and -l read compressed data, which encode does not");
  refuse_if(line.has("--range"), "--range is an option of -d and decode");
  const Arguments arguments(line);
  const Format format = arguments.encode.format;
  const bool can_be_joined =
      format == Format::native || format == Format::gzip || format == Format::zstd;
  refuse_if(arguments.output && arguments.has_many_inputs() && !can_be_joined,
            "an output in the " + std::string(name(format)) + " format holds only one file");
  return Encode(arguments).run();
}

int encode_or_decode(const CommandLine& line) {
  return line.last_of({"--decompress", "--test", "--list"}) != nullptr ? kDecode.run(line)
                                                                       : encode(line);
}

}  // namespace

const Command kPlain = {
    "", "[FILE...]",
    R"(Writes FILE.huff for each FILE, and keeps FILE. With no FILE, or -, it is a filter.
One bad file does not stop the others. Short options combine, as in -dc.
The exit status is 0 for success, 1 for bad data or an I/O error, and 2 for bad usage.)",
    &encode_or_decode, "all"};
const Command kEncode = {"encode", "[FILE...]", "Compress, as without a command.", &encode, "all"};

}  // namespace huff::cli
