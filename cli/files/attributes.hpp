#pragma once

#include <sys/stat.h>

#include <array>
#include <filesystem>
#include <optional>

#include "files/access.hpp"
#include "files/file.hpp"

namespace huff::cli {

// What an output file takes over from its input.
struct Heritage {
  // What only a regular file has.
  struct Source {
    Access access;
    uid_t owner;
    std::array<timespec, 2> times;  // Of the last access and the last change.
  };

  std::optional<Source> source;
  // The permissions that go with the content: the input's, or those that it records.
  std::optional<mode_t> mode;

  // Makes this fit an output that holds the content of `next` too.
  void join(const Heritage& next);
};

// Gives `file`, which is private and about to appear at `path`, its permissions, group and owner.
// No one gets to read it who could not read the input, or the file at `path`. If it `stands_in` for
// the input, as one with a derived name does, it also gets the input's owner and times.
void set_attributes(const File& file, const std::filesystem::path& path, const Heritage& heritage,
                    bool stands_in);

}  // namespace huff::cli
