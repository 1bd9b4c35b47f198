#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>

#include "file.hpp"

namespace huff::cli {

// A regular file that appears at its path whole or not at all. Until publish() it has no name, so
// that not even `kill -9` leaves it behind. Where the file system cannot do that, it has a hidden
// name, which an error or a signal removes.
class StagedFile {
 public:
  // `path` is no symbolic link. Messages call the file `name`.
  StagedFile(std::filesystem::path path, const std::string& name);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const File& file() const { return file_; }

  // Without `permissions`, it gets those of the file that it replaces, or the umask's default.
  void publish(std::optional<mode_t> permissions);

 private:
  int create();
  void set_owner_and_mode(std::optional<mode_t> permissions) const;
  [[nodiscard]] bool link_as(const std::filesystem::path& path) const;
  [[nodiscard]] std::filesystem::path new_hidden_path() const;
  void set_hidden_path(std::filesystem::path path);

  std::filesystem::path path_;
  std::filesystem::path hidden_path_;  // Empty while the file has no such name.
  File file_;
};

}  // namespace huff::cli
