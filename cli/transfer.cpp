#include "transfer.hpp"

#include <unistd.h>

namespace huff::cli {

Transfer::Transfer(const Arguments& arguments, const Input& input, Output& output)
    : input_(input), output_(output), before_bytes_(output.size_bytes()) {
  if (const File* const to = output.file();
      to != nullptr && input.is_regular() && id_of(to->status()) == input.id()) {
    if (arguments.has_many_inputs()) {
      throw std::runtime_error(input.file().name() + " is the output file; skipped");
    }
    throw UsageError(to->name() + " is the input file; use -o to replace a file");
  }
  const bool is_typed = input.file().is_terminal();
  if (is_typed && !arguments.may_read_terminal) {
    throw UsageError("compressed data is not read from a terminal; name a file or redirect it");
  }
  // The bar must not draw over what is being typed or printed.
  if (!arguments.quiet && isatty(STDERR_FILENO) != 0 && !is_typed &&
      (arguments.command == Command::stats || !output.is_terminal())) {
    progress_.emplace(input.size_bytes());
  }
}

std::span<const std::byte> Transfer::read() {
  if (!input_.is_regular()) {
    output_.flush();  // The read may block, and whoever reads the output should not wait for that.
  }
  const auto piece = input_.file().read({buffer_.get(), kReadBytes});
  read_bytes_ += piece.size();
  show_progress();
  return piece;
}

void Transfer::pass_through(Coder& coder, Sink& sink) {
  for (auto piece = read(); !piece.empty(); piece = read()) {
    while (!piece.empty()) {
      piece = piece.subspan(coder.write(piece, sink));
      show_progress();
    }
  }
  while (!coder.finish(sink)) {
    show_progress();
  }
}

void Transfer::show_progress() {
  if (progress_) {
    progress_->update(read_bytes_, output_.file() != nullptr ? written_bytes() : 0);
  }
}

}  // namespace huff::cli
