#pragma once

#include <filesystem>
#include <string>

#include "files/file.hpp"

namespace huff::cli {

// Returns once the content of `file` and its name `path` are on disk.
void sync_with_name(const File& file, const std::filesystem::path& path);

// A regular file that appears at its path whole or not at all. Until publish() it has no name, so
// that not even `kill -9` leaves it behind. Where the file system cannot do that, it has a hidden
// name, which an error or a signal removes. It starts out private.
class StagedFile {
 public:
  // A symbolic link at `path` is not followed. Messages call the file `name`.
  StagedFile(std::filesystem::path path, const std::string& name);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  struct Terms {
    bool may_replace;  // Else a file at the path is an error, however late it appeared.
    bool must_last;    // The content and the name are on disk when publish() returns.
  };
  void publish(Terms terms);

 private:
  int create();
  void take_name(Terms terms);
  [[nodiscard]] bool link_as(const std::filesystem::path& path) const;
  [[nodiscard]] std::filesystem::path new_hidden_path() const;
  void set_hidden_path(std::filesystem::path path);

  std::filesystem::path path_;
  std::filesystem::path hidden_path_;  // Empty while the file has no such name.
  File file_;
};

}  // namespace huff::cli
