#include "output.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "arguments.hpp"

namespace huff::cli {
namespace {

namespace fs = std::filesystem;

bool is_in_proc(const fs::path& path) {
  struct statfs file_system {};
  return statfs((path.parent_path() / ".").c_str(), &file_system) == 0 &&
         file_system.f_type == PROC_SUPER_MAGIC;
}

// The regular file, present or not, that `name` leads to through any symbolic links. There is none
// for a device, a FIFO, or a name such as /dev/stdout that stands for an open descriptor.
std::optional<fs::path> regular_target(const std::string& name) {
  struct stat status {};
  if (stat(name.c_str(), &status) != 0) {
    if (errno != ENOENT || name.empty()) {
      fail("open", name);  // This also reports a loop of links.
    }
  } else if (!S_ISREG(status.st_mode)) {
    return std::nullopt;
  } else if (access(name.c_str(), W_OK) != 0) {
    fail("open", name);  // A rename would not respect the write protection.
  }
  fs::path path = name;
  for (; fs::is_symlink(path); path = path.parent_path() / fs::read_symlink(path)) {
    if (is_in_proc(path)) {
      return std::nullopt;
    }
  }
  return path;
}

}  // namespace

Output::Output(const std::string& path) {
  if (path == kStandardStream) {
    in_place_.emplace(File::standard_output());
  } else if (const std::optional<fs::path> target = regular_target(path)) {
    staged_.emplace(*target, path);
  } else {
    // Behind /dev/stdout may lie a file that the shell opened with >>.
    in_place_.emplace(File::open(path, O_WRONLY | (fs::is_regular_file(path) ? O_APPEND : 0)));
  }
}

std::byte* Output::reserve(std::size_t size_bytes) {
  if (size_bytes > kBufferBytes - buffered_bytes_) {
    flush();
  }
  return buffer_.get() + buffered_bytes_;
}

void Output::commit(std::size_t size_bytes) {
  buffered_bytes_ += size_bytes;
  size_bytes_ += size_bytes;
}

void Output::flush() {
  file().write({buffer_.get(), buffered_bytes_});
  buffered_bytes_ = 0;
}

void Output::finish(std::optional<mode_t> permissions) {
  flush();
  if (staged_) {
    staged_->publish(permissions);
  } else {
    in_place_->close();
  }
}

}  // namespace huff::cli
