#pragma once

#include <sys/stat.h>

#include <optional>
#include <string>

#include "files/attributes.hpp"
#include "files/file.hpp"

namespace huff::cli {

// A file, pipe or device to read, and what it was like when it was opened.
class Input {
 public:
  // `flags` add to O_RDONLY.
  explicit Input(std::string path, int flags = 0);
  // For a file that has no name yet.
  explicit Input(File file) : file_(std::move(file)), status_(file_.status()) {}

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] FileId id() const { return id_of(status_); }
  [[nodiscard]] bool is_regular() const { return S_ISREG(status_.st_mode); }
  [[nodiscard]] std::optional<std::uint64_t> size_bytes() const;
  // Unset for a pipe or a device, whose attributes say nothing about the data.
  [[nodiscard]] const std::optional<Heritage::Source>& source() const { return source_; }
  // The st_mode to record, which is narrowed to hold without the file's ACL.
  [[nodiscard]] std::optional<mode_t> mode() const;

  // Whether a regular file has been written to since it was opened, even if its time was set back.
  // A change of its name or permissions counts too, because the system does not tell them apart.
  [[nodiscard]] bool has_changed() const;

  // Whether the path is that of a regular file itself, and of no link or descriptor.
  [[nodiscard]] bool is_removable() const { return is_removable_; }
  // Throws if the path no longer holds what was read, holds more, or may yet get more.
  void remove() const;

 private:
  std::string path_;
  File file_;
  struct stat status_;
  std::optional<Heritage::Source> source_;
  bool is_removable_ = false;
};

}  // namespace huff::cli
