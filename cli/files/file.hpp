#pragma once

#include <sys/stat.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace huff::cli {

// Throws std::system_error that reads "cannot ACTION NAME: " and the reason in errno.
[[noreturn]] void fail(std::string_view action, const std::string& name);

// Whether errno says that a file system has no way to sync, as some network and FUSE ones have
// none for folders. No data was lost then, and no later try would do better.
bool failed_for_lack_of_sync();

// Puts an unusable file on each closed standard descriptor, so that no file opened later is
// mistaken for a standard stream.
void occupy_standard_descriptors();

// What the names of one file have in common.
using FileId = std::pair<dev_t, ino_t>;

inline FileId id_of(const struct stat& status) { return {status.st_dev, status.st_ino}; }

// An open file, pipe or device. Every failure is a std::system_error that names it.
class File {
 public:
  // Takes over `descriptor`, the result of a system call. If that failed, this throws.
  File(int descriptor, std::string name);
  File(File&& other) noexcept;
  File& operator=(File&&) = delete;
  ~File();

  // A duplicate of a descriptor that huff was started with. It shares that one's position.
  static File inherited(int descriptor, std::string name);
  static File open(const std::string& path, int flags);
  [[nodiscard]] File duplicate() const;

  // Returns the part of `buffer` that was filled, which is empty only at the end.
  [[nodiscard]] std::span<const std::byte> read(std::span<std::byte> buffer) const;
  // The same at an offset, and whole unless the file ends. It leaves the position alone.
  [[nodiscard]] std::span<const std::byte> read_at(std::uint64_t offset_bytes,
                                                   std::span<std::byte> buffer) const;
  void write(std::span<const std::byte> bytes) const;
  void rewind() const;
  void sync() const;
  // Network file systems report some failed writes only here.
  void close();

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] struct stat status() const;
  [[nodiscard]] bool is_terminal() const;
  // Whether a read would still block after `patience`.
  [[nodiscard]] bool is_silent_for(std::chrono::milliseconds patience) const;

 private:
  void wait_or_fail(short event, std::string_view action) const;

  int descriptor_;
  std::string name_;
};

}  // namespace huff::cli
