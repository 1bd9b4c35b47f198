#include "transfer.hpp"

#include <unistd.h>

#include <algorithm>

namespace huff::cli {
namespace {

using namespace std::chrono_literals;

// Longer than a busy writer leaves a pipe empty, and shorter than a person notices.
constexpr auto kInputPause = 20ms;

std::optional<std::uint64_t> position_of(const File& file) {
  const mode_t type = file.status().st_mode;
  const off_t position = lseek(file.descriptor(), 0, SEEK_CUR);
  if (position < 0 || !(S_ISREG(type) || S_ISBLK(type))) {
    return std::nullopt;
  }
  return position;
}

}  // namespace

Transfer::Transfer(const Arguments& arguments, const Input& input, Output& output)
    : input_(input),
      output_(output),
      before_bytes_(output.size_bytes()),
      start_bytes_(position_of(input.file())) {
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

bool Transfer::starts_with(std::span<const std::byte> magic) {
  const std::span head(buffer_.get(), magic.size());
  while (unread_.size() < head.size()) {
    const std::size_t size_bytes = input_.file().read(head.subspan(unread_.size())).size();
    if (size_bytes == 0) {
      break;
    }
    unread_ = head.first(unread_.size() + size_bytes);
  }
  return std::ranges::equal(unread_, magic);
}

std::span<const std::byte> Transfer::next_piece() { return take(kReadBytes); }

std::span<const std::byte> Transfer::take(std::uint64_t max_bytes) {
  if (unread_.empty()) {
    if (!start_bytes_) {
      output_.flush();  // The read may block, and the output's reader should not wait for that.
    }
    unread_ = input_.file().read({buffer_.get(), kReadBytes});
  }
  const auto piece = unread_.first(std::min<std::uint64_t>(max_bytes, unread_.size()));
  unread_ = unread_.subspan(piece.size());
  read_bytes_ += piece.size();
  show_progress();
  return piece;
}

std::size_t Transfer::read(std::uint64_t offset_bytes, std::span<std::byte> out) {
  if (start_bytes_) {
    const std::size_t size_bytes = input_.file().read_at(*start_bytes_ + offset_bytes, out).size();
    read_bytes_ = offset_bytes + size_bytes;
    show_progress();
    return size_bytes;
  }
  while (read_bytes_ < offset_bytes) {
    if (take(offset_bytes - read_bytes_).empty()) {
      return 0;
    }
  }
  std::size_t size_bytes = 0;
  while (size_bytes < out.size()) {
    const auto piece = take(out.size() - size_bytes);
    if (piece.empty()) {
      break;
    }
    std::ranges::copy(piece, &out[size_bytes]);
    size_bytes += piece.size();
  }
  return size_bytes;
}

void Transfer::pass_through(Coder& coder, Sink& sink) {
  for (auto piece = next_piece(); !piece.empty(); piece = next_piece()) {
    while (!piece.empty()) {
      piece = piece.subspan(coder.write(piece, sink));
      show_progress();
    }
    if (!start_bytes_) {
      drain_while_input_pauses(coder, sink);
    }
  }
  while (!coder.finish(sink)) {
    show_progress();
  }
}

// A coder's threads hand over their work only during a call, which a silent pipe would put off.
void Transfer::drain_while_input_pauses(Coder& coder, Sink& sink) {
  output_.flush();
  for (auto patience = kInputPause; input_.file().is_silent_for(patience); patience = 0ms) {
    const std::uint64_t before_bytes = written_bytes();
    if (coder.write({}, sink) == 0 && written_bytes() == before_bytes) {
      return;
    }
  }
}

void Transfer::show_progress() {
  if (progress_) {
    progress_->update(read_bytes_, output_.file() != nullptr ? written_bytes() : 0);
  }
}

}  // namespace huff::cli
