#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <huff/seek.hpp>
#include <huff/stream.hpp>
#include <standard/unwrapper.hpp>

#include "arguments/arguments.hpp"
#include "display/progress_bar.hpp"
#include "files/input.hpp"
#include "files/output.hpp"

namespace huff::cli {

// One input on its way to an output, with a progress bar where that is welcome. The input is
// taken either in order or as a Source.
class Transfer final : public Source, private standard::Consumer {
 public:
  Transfer(const Arguments& arguments, const Input& input, Output& output);

  // The start of the input, or all of a short one. Call these two first; they take nothing away.
  std::span<const std::byte> head(std::size_t size_bytes = kHeadBytes);
  // What the input seems to be in, given the format that the user named. Unset for a plain one.
  // Throws `unknown_format` for one that is compressed, but not readable.
  std::optional<Format> format(std::optional<Format> named);
  // From now on next_bytes() gives what the input decodes to. The second returns null for a plain
  // one.
  const Decoder* unwrap(Format format);
  const Decoder* unwrap_if_compressed(std::optional<Format> named);
  // Takes some of the input: none only at its end. Throws Stopped under a DeferredStop.
  std::span<const std::byte> next_bytes();
  // It seeks in a file, and reads past what it skips in a pipe.
  std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) override;
  // Codes the rest of the input into `sink`, which is the output or passes on to it.
  void pass_through(Coder& coder, Sink& sink);
  // The same with a decoder, which it returns finished.
  std::unique_ptr<Decoder> decode_into(Sink& sink);

  void end_progress() { progress_.reset(); }

  [[nodiscard]] const Arguments& arguments() const { return arguments_; }
  [[nodiscard]] bool can_seek() const { return start_bytes_.has_value(); }
  [[nodiscard]] const Input& input() const { return input_; }
  [[nodiscard]] Output& output() const { return output_; }
  // How far the input has been taken.
  [[nodiscard]] std::uint64_t read_bytes() const { return read_bytes_; }
  [[nodiscard]] std::uint64_t original_bytes() const {
    return unwrapper_ ? unwrapper_->decoded_bytes() : read_bytes_;
  }
  [[nodiscard]] std::uint64_t written_bytes() const { return output_.size_bytes() - before_bytes_; }

 private:
  static constexpr std::size_t kHeadBytes = 64;  // They hold the header of a native stream.
  static constexpr std::size_t kReadBytes = 256 * 1024;

  std::size_t write(std::span<const std::byte> decoded) override;
  bool unwraps_more();
  void refill();
  std::span<const std::byte> take(std::uint64_t max_bytes);
  void drain_while_input_pauses(Coder& coder, Sink& sink);
  void show_progress();

  const Arguments& arguments_;
  const Input& input_;
  Output& output_;
  std::uint64_t before_bytes_;                // What earlier inputs gave to the output.
  std::optional<std::uint64_t> start_bytes_;  // Where a file that can seek stood.
  std::optional<ProgressBar> progress_;
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kReadBytes);
  std::span<const std::byte> unread_;  // In the buffer.
  std::uint64_t read_bytes_ = 0;
  bool is_stopping_ = false;

  std::unique_ptr<Decoder> decoder_;
  std::optional<standard::Unwrapper> unwrapper_;
  std::span<const std::byte> coded_;    // Taken, and not yet given to the unwrapper.
  std::span<const std::byte> decoded_;  // In the unwrapper, until its next call.
  bool has_ended_ = false;
};

}  // namespace huff::cli
