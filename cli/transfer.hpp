#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <huff/stream.hpp>

#include "arguments.hpp"
#include "input.hpp"
#include "output.hpp"
#include "progress_bar.hpp"

namespace huff::cli {

// One input on its way to an output, with a progress bar where that is welcome.
class Transfer {
 public:
  Transfer(const Arguments& arguments, const Input& input, Output& output);

  // The next piece of the input; empty at its end.
  std::span<const std::byte> read();
  // Codes the rest of the input into `sink`, which is the output or passes on to it.
  void pass_through(Coder& coder, Sink& sink);

  [[nodiscard]] const Input& input() const { return input_; }
  [[nodiscard]] Output& output() const { return output_; }
  [[nodiscard]] std::uint64_t read_bytes() const { return read_bytes_; }
  [[nodiscard]] std::uint64_t written_bytes() const { return output_.size_bytes() - before_bytes_; }

 private:
  static constexpr std::size_t kReadBytes = 256 * 1024;

  void show_progress();

  const Input& input_;
  Output& output_;
  std::uint64_t before_bytes_;  // What earlier inputs gave to the output.
  std::optional<ProgressBar> progress_;
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kReadBytes);
  std::uint64_t read_bytes_ = 0;
};

}  // namespace huff::cli
