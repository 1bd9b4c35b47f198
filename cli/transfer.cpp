#include "transfer.hpp"

#include <unistd.h>

#include <algorithm>

#include <huff/error.hpp>
#include <standard/formats.hpp>

#include "files/paths.hpp"
#include "files/signals.hpp"

namespace huff::cli {
namespace {

using namespace std::chrono_literals;

// Longer than a busy writer leaves a pipe empty, and shorter than a person notices.
constexpr auto kInputPause = 20ms;
constexpr std::size_t kMagicBytes = 4;
constexpr std::size_t kForeignMagicBytes = 10;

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
    : arguments_(arguments),
      input_(input),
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
  // The bar must not draw over what is being typed or printed.
  if (!arguments.quiet && isatty(STDERR_FILENO) != 0 && !input.file().is_terminal() &&
      !output.is_terminal()) {
    progress_.emplace(input.size_bytes());
  }
}

std::span<const std::byte> Transfer::head(std::size_t size_bytes) {
  const std::span wanted(buffer_.get(), size_bytes);
  while (unread_.size() < size_bytes) {
    const std::size_t read_bytes = input_.file().read(wanted.subspan(unread_.size())).size();
    if (read_bytes == 0) {
      return unread_;
    }
    unread_ = wanted.first(unread_.size() + read_bytes);
  }
  return wanted;
}

// Any input may be in a format that has no magic. For brotli, the suffix stands for one.
std::optional<Format> Transfer::format(std::optional<Format> named) {
  if (named == Format::brotli || named == Format::preorder || named == Format::counts) {
    return named;
  }
  if (!named && suffix_format(input_.path()) == Format::brotli) {
    return Format::brotli;
  }
  if (const std::optional<Format> found = standard::recognise(head(kMagicBytes))) {
    return named ? named : found;
  }
  if (const auto likeness = standard::describe_unreadable(head(kForeignMagicBytes))) {
    throw Error(ErrorCode::unknown_format, "this " + *likeness);
  }
  if (has_compressed_suffix(input_.path())) {
    throw Error(ErrorCode::unknown_format,
                "its suffix says that it is compressed, but it starts with no known magic: it is "
                "damaged, misnamed, or needs its format named");
  }
  return std::nullopt;
}

const Decoder* Transfer::unwrap(Format format) {
  DecodeOptions options = arguments_.decode;
  options.format = format;
  options.threads = start_bytes_ ? options.threads : 1;  // unwraps_more() would wait for each.
  decoder_ = make_decoder(options);
  unwrapper_.emplace(*decoder_, nullptr, static_cast<Consumer&>(*this));
  return decoder_.get();
}

const Decoder* Transfer::unwrap_if_compressed(std::optional<Format> named) {
  const std::optional<Format> found = format(named);
  return found || named ? unwrap(found ? *found : *named) : nullptr;
}

std::span<const std::byte> Transfer::next_bytes() {
  if (!unwrapper_) {
    return take(kReadBytes);
  }
  for (decoded_ = {}; decoded_.empty();) {
    if (has_ended_) {
      if (unwrapper_->finish()) {
        break;
      }
    } else if (!coded_.empty()) {
      coded_ = coded_.subspan(unwrapper_->write(coded_));
    } else if (start_bytes_ || !unwraps_more()) {
      coded_ = take(kReadBytes);
      has_ended_ = coded_.empty();
    }
  }
  return decoded_;
}

// What has arrived must not wait in the decoder while a read of a pipe blocks.
bool Transfer::unwraps_more() {
  const std::uint64_t before_bytes = unwrapper_->decoded_bytes();
  return unwrapper_->write({}) != 0 || !decoded_.empty() ||
         unwrapper_->decoded_bytes() != before_bytes;
}

std::size_t Transfer::write(std::span<const std::byte> decoded) {
  decoded_ = decoded;
  return decoded.size();
}

// After a signal, one more read saves what waits in the pipe. The end of the input then proves
// nothing, since the signal may have ended the writer too.
void Transfer::refill() {
  const File& file = input_.file();
  if (!start_bytes_) {
    output_.flush();  // The read may block, and the output's reader should not wait for that.
    DeferredStop::wait_for_input(file.descriptor());
  }
  if (DeferredStop::is_asked_for() &&
      (std::exchange(is_stopping_, true) || file.is_silent_for(0ms))) {
    throw Stopped();
  }
  unread_ = file.read({buffer_.get(), kReadBytes});
  if (unread_.empty() && DeferredStop::is_asked_for()) {
    throw Stopped();
  }
}

std::span<const std::byte> Transfer::take(std::uint64_t max_bytes) {
  if (unread_.empty()) {
    refill();
  }
  const auto bytes = unread_.first(std::min<std::uint64_t>(max_bytes, unread_.size()));
  unread_ = unread_.subspan(bytes.size());
  read_bytes_ += bytes.size();
  show_progress();
  return bytes;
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
    const auto bytes = take(out.size() - size_bytes);
    if (bytes.empty()) {
      break;
    }
    std::ranges::copy(bytes, &out[size_bytes]);
    size_bytes += bytes.size();
  }
  return size_bytes;
}

void Transfer::pass_through(Coder& coder, Sink& sink) {
  for (auto bytes = next_bytes(); !bytes.empty(); bytes = next_bytes()) {
    while (!bytes.empty()) {
      bytes = bytes.subspan(coder.write(bytes, sink));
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

std::unique_ptr<Decoder> Transfer::decode_into(Sink& sink) {
  DecodeOptions options = arguments_.decode;
  if (!options.format && suffix_format(input_.path()) == Format::brotli) {
    options.format = Format::brotli;
  }
  std::unique_ptr<Decoder> decoder = make_decoder(options);
  pass_through(*decoder, sink);
  return decoder;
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
