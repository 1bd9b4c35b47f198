#include "files/input.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <tuple>

#include "files/paths.hpp"

namespace huff::cli {
namespace {

// Older kernel headers lack them.
constexpr std::uint32_t kCifsMagic = 0xFF534D42;
constexpr std::uint32_t kSmb2Magic = 0xFE534D42;

File open_input(const std::string& path, int flags) {
  if (path == kStandardStream) {
    return File::inherited(STDIN_FILENO, "standard input");
  }
  const std::optional<int> descriptor = descriptor_named(path);
  return descriptor ? File::inherited(*descriptor, path) : File::open(path, O_RDONLY | flags);
}

auto version_of(const struct stat& status) {
  return std::tuple(id_of(status), status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

// Linux grants no read lease on such a file. NFS and SMB also deny one for reasons of their own.
bool is_open_for_writing(const File& file) {
  if (fcntl(file.descriptor(), F_SETLEASE, F_RDLCK) == 0) {
    fcntl(file.descriptor(), F_SETLEASE, F_UNLCK);
    return false;
  }
  struct statfs system {};
  return errno == EAGAIN && fstatfs(file.descriptor(), &system) == 0 &&
         system.f_type != NFS_SUPER_MAGIC && system.f_type != kCifsMagic &&
         system.f_type != kSmb2Magic;
}

}  // namespace

Input::Input(std::string path, int flags)
    : path_(std::move(path)), file_(open_input(path_, flags)), status_(file_.status()) {
  if (is_regular()) {
    source_ = {Access::of(file_), status_.st_uid, {status_.st_atim, status_.st_mtim}};
    struct stat named {};
    is_removable_ =
        path_ != kStandardStream && lstat(path_.c_str(), &named) == 0 && id_of(named) == id();
  }
}

std::optional<std::uint64_t> Input::size_bytes() const {
  return is_regular() ? std::optional<std::uint64_t>(status_.st_size) : std::nullopt;
}

std::optional<mode_t> Input::mode() const {
  if (!source_) {
    return std::nullopt;
  }
  return (status_.st_mode & ~ACCESSPERMS) | source_->access.plain_mode();
}

bool Input::has_changed() const {
  const struct stat now = file_.status();
  return is_regular() &&
         (version_of(now) != version_of(status_) || now.st_ctim.tv_sec != status_.st_ctim.tv_sec ||
          now.st_ctim.tv_nsec != status_.st_ctim.tv_nsec);
}

void Input::remove() const {
  if (is_open_for_writing(file_)) {
    throw std::runtime_error(path_ + " is kept, since a program has it open for writing");
  }
  struct stat now {};
  if (lstat(path_.c_str(), &now) == 0 && version_of(now) != version_of(status_)) {
    throw std::runtime_error(path_ + " changed while it was read, so it is kept");
  }
  if (unlink(path_.c_str()) != 0) {
    fail("remove", path_);
  }
}

}  // namespace huff::cli
