#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include <huff/stream.hpp>

#include "files/attributes.hpp"
#include "files/file.hpp"
#include "files/sparse_writer.hpp"
#include "files/staged_file.hpp"

namespace huff::cli {

// Where a command's result goes. A regular file is staged; descriptors, devices and FIFOs are
// written in place.
class Output final : public Sink {
 public:
  enum class Naming {
    given,    // By the user. Links are followed, and a regular file is replaced.
    derived,  // From the input's name. Nothing may be at the path.
    forced,   // The same, but what is at the path is replaced, be it a link.
  };

  // Only counts what it gets.
  Output() = default;
  Output(const std::string& path, Naming naming);

  // Makes holes of long runs of zeros, where the file can have them. Call before any write.
  void allow_holes();

  std::byte* reserve(std::size_t size_bytes) override;
  void commit(std::size_t size_bytes) override;
  void append_large(std::span<const std::byte> bytes) override;

  void flush();
  // After a failure: passes on what an output in place was still to get, if it can.
  void salvage() noexcept;
  // Completes the output. Only a staged file takes `heritage`, and only one can be made to last.
  void finish(const Heritage& heritage, bool must_last);

  // Null if it only counts.
  [[nodiscard]] const File* file() const;
  [[nodiscard]] bool is_staged() const { return staged_.has_value(); }
  [[nodiscard]] bool is_terminal() const { return in_place_ && in_place_->is_terminal(); }
  // The file that was at a staged file's path when this was made.
  [[nodiscard]] std::optional<FileId> replaced() const { return replaced_; }
  // Whether a write has failed.
  [[nodiscard]] bool is_broken() const { return is_broken_; }
  [[nodiscard]] std::uint64_t size_bytes() const { return size_bytes_; }

 private:
  static constexpr std::size_t kBufferBytes = 2 * kMaxReserveBytes;
  // From this size on, a write of its own costs less than a copy into the buffer.
  static constexpr std::size_t kMinDirectBytes = 64 * 1024;

  void open_given(const std::string& path);
  void open_derived(const std::string& path);
  void write(std::span<const std::byte> bytes);
  void write_rest();

  Naming naming_ = Naming::given;
  std::optional<StagedFile> staged_;
  std::optional<File> in_place_;
  std::optional<SparseWriter> sparse_;
  std::optional<FileId> replaced_;
  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(kBufferBytes);
  std::size_t buffered_bytes_ = 0;
  std::uint64_t size_bytes_ = 0;
  bool is_broken_ = false;
};

}  // namespace huff::cli
