#include "commands.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <memory>

#include <huff/huff.hpp>

#include "analysis_json.hpp"
#include "file.hpp"
#include "output.hpp"
#include "progress_bar.hpp"
#include "saving_text.hpp"

namespace huff::cli {
namespace {

struct Sizes {
  std::uint64_t original_bytes;
  std::optional<std::uint64_t> compressed_bytes;
};

File open_input(const std::string& path) {
  return path == kStandardStream ? File::standard_input() : File::open(path, O_RDONLY);
}

// One input on its way to one output.
class Transfer {
 public:
  explicit Transfer(const Arguments& arguments)
      : input_(open_input(arguments.input_path)), output_(arguments.output_path) {
    const struct stat from = input_.status();
    const struct stat to = output_.file().status();
    std::optional<std::uint64_t> input_bytes;
    if (S_ISREG(from.st_mode)) {
      if (from.st_dev == to.st_dev && from.st_ino == to.st_ino) {
        throw UsageError(output_.file().name() + " is the input file; use -o to replace a file");
      }
      input_mode_ = from.st_mode;
      input_bytes = from.st_size;
    }
    // The bar must not draw over what is being typed or printed.
    if (isatty(STDERR_FILENO) != 0 && !input_.is_terminal() &&
        (arguments.command == Command::stats || !output_.file().is_terminal())) {
      progress_.emplace(input_bytes);
    }
  }

  // The next piece of the input; empty at its end.
  std::span<const std::byte> read() {
    output_.flush();  // The read may block, and whoever reads the output should not wait for that.
    const auto piece = input_.read({buffer_.get(), kReadBytes});
    read_bytes_ += piece.size();
    show_progress();
    return piece;
  }

  void pass_through(Coder& coder) {
    for (auto piece = read(); !piece.empty(); piece = read()) {
      while (!piece.empty()) {
        piece = piece.subspan(coder.write(piece, output_));
        show_progress();
      }
    }
    while (!coder.finish(output_)) {
      show_progress();
    }
  }

  void finish(std::optional<mode_t> permissions) {
    progress_.reset();
    output_.finish(permissions);
  }

  Output& output() { return output_; }
  [[nodiscard]] std::uint64_t read_bytes() const { return read_bytes_; }
  // Unset for a pipe or a device, whose mode says nothing about the data.
  [[nodiscard]] std::optional<mode_t> input_mode() const { return input_mode_; }

 private:
  static constexpr std::size_t kReadBytes = 256 * 1024;

  void show_progress() {
    if (progress_) {
      progress_->update(read_bytes_, output_.size_bytes());
    }
  }

  File input_;
  Output output_;
  std::optional<mode_t> input_mode_;
  std::optional<ProgressBar> progress_;
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kReadBytes);
  std::uint64_t read_bytes_ = 0;
};

Sizes run_encode(Transfer& transfer, EncodeOptions options) {
  if (transfer.output().file().is_terminal()) {
    throw UsageError("compressed data is not written to a terminal; use -o or redirect the output");
  }
  options.mode = transfer.input_mode();
  transfer.pass_through(*make_encoder(options));
  transfer.finish(transfer.input_mode());
  return {transfer.read_bytes(), transfer.output().size_bytes()};
}

Sizes run_decode(Transfer& transfer, const DecodeOptions& options) {
  const std::unique_ptr<Decoder> decoder = make_decoder(options);
  transfer.pass_through(*decoder);
  transfer.finish(decoder->permissions());
  return {transfer.output().size_bytes(), transfer.read_bytes()};
}

// The sizes are those of `format`.
Sizes run_stats(Transfer& transfer, Format format) {
  Analyzer analyzer;
  for (auto piece = transfer.read(); !piece.empty(); piece = transfer.read()) {
    analyzer.write(piece);
  }
  const Analysis analysis = analyzer.finish();
  const std::string json = report::to_json(analysis).dump(2) + "\n";
  transfer.output().append(std::as_bytes(std::span(json)));
  transfer.finish(std::nullopt);
  const auto index = std::find(kFormats.begin(), kFormats.end(), format) - kFormats.begin();
  return {analysis.original_bytes, analysis.compressed_bytes[index]};
}

void print_sizes(const Sizes& sizes) {
  std::cerr << "Uncompressed file size: " << sizes.original_bytes << " bytes\n";
  std::optional<std::string> saving;
  if (sizes.compressed_bytes) {
    std::cerr << "Compressed file size: " << *sizes.compressed_bytes << " bytes\n";
    saving = report::saving_text(sizes.original_bytes, *sizes.compressed_bytes);
  } else {
    std::cerr << "Compressed file size: n/a\n";
  }
  if (saving) {
    std::cerr << "Space saving: " << *saving << "%\n";
  } else {
    std::cerr << "Space saving: n/a\n";
  }
}

}  // namespace

void run(const Arguments& arguments) {
  Transfer transfer(arguments);
  const Sizes sizes = arguments.command == Command::encode ? run_encode(transfer, arguments.encode)
                      : arguments.command == Command::decode
                          ? run_decode(transfer, arguments.decode)
                          : run_stats(transfer, arguments.encode.format);
  if (arguments.verbose) {
    print_sizes(sizes);
  }
}

}  // namespace huff::cli
