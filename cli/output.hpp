#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <huff/stream.hpp>

#include "file.hpp"
#include "staged_file.hpp"

namespace huff::cli {

// Where a command's result goes. A regular file is staged; standard output, devices and FIFOs are
// written in place.
class Output final : public Sink {
 public:
  explicit Output(const std::string& path);

  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;

  void flush();
  // Completes the output. Only a staged file takes `permissions`.
  void finish(std::optional<mode_t> permissions);

  [[nodiscard]] const File& file() const { return staged_ ? staged_->file() : *in_place_; }
  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }

 private:
  static constexpr std::size_t kBufferBytes = 2 * kMaxReserveBytes;

  std::optional<StagedFile> staged_;
  std::optional<File> in_place_;
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kBufferBytes);
  std::size_t buffered_bytes_ = 0;
  std::uint64_t size_bytes_ = 0;
};

}  // namespace huff::cli
