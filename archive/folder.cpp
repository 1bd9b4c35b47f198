#include "folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

namespace huff::archive {
namespace {

constexpr mode_t kFileMode = 0660;
constexpr mode_t kFolderMode = 0770;
constexpr int kFolderFlags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
// Without O_NONBLOCK, opening a stranger's pipe would wait for ever.
constexpr int kFileFlags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
// Locks lie beyond all content, because SMB lets nobody else read what is locked.
constexpr off_t kFirstLockOffset = off_t{1} << 62;
constexpr fsfilcnt_t kMinFreeFiles = 32;

[[noreturn]] void fail(const char* action, const std::string& shown) {
  const int number = errno;
  throw std::system_error(
      number, std::generic_category(),
      std::string("cannot ") + action + ' ' + (shown.empty() ? "the folder of archives" : shown));
}

// ESTALE is how NFS tells that another machine has removed it.
bool failed_as_missing() {
  return errno == ENOENT || errno == ENOTDIR || errno == ELOOP || errno == ESTALE;
}

// Undoes the umask, so that a replica of the same group can take over. A file system without modes
// refuses, and then has nothing to undo.
void grant(int descriptor, mode_t mode) {
  if (struct stat status{}; fstat(descriptor, &status) == 0 && (status.st_mode & mode) != mode) {
    fchmod(descriptor, (status.st_mode & S_ISGID) | mode);
  }
}

// Locks of the open file description reach an NFS server as those of a process do, but also keep
// threads apart, and outlast the closing of another descriptor of the file.
bool set_lock(int descriptor, OpenFile::Lock lock, short type) {
  struct flock range {};
  range.l_type = type;
  range.l_start = kFirstLockOffset + static_cast<off_t>(lock);
  range.l_len = 1;
  return fcntl(descriptor, F_OFD_SETLK, &range) == 0;
}

bool failed_as_taken() { return errno == EAGAIN || errno == EACCES || errno == ESTALE; }

}  // namespace

Handle::Handle(int descriptor, std::string shown)
    : descriptor_(descriptor), shown_(std::move(shown)) {
  if (descriptor_ < 0) {
    fail("open", shown_);
  }
}

Handle& Handle::operator=(Handle&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(shown_, other.shown_);
  return *this;
}

Handle::~Handle() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
}

struct stat Handle::status() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) {
    fail("examine", shown_);
  }
  return status;
}

std::size_t OpenFile::read(std::uint64_t offset_bytes, std::span<std::byte> out) const {
  std::size_t read_bytes = 0;
  for (ssize_t size = 1; size != 0 && read_bytes < out.size(); read_bytes += size) {
    size = TEMP_FAILURE_RETRY(pread(descriptor(), &out[read_bytes], out.size() - read_bytes,
                                    static_cast<off_t>(offset_bytes + read_bytes)));
    if (size < 0) {
      fail("read", shown());
    }
  }
  return read_bytes;
}

void OpenFile::write(std::uint64_t offset_bytes, std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t size = TEMP_FAILURE_RETRY(
        pwrite(descriptor(), bytes.data(), bytes.size(), static_cast<off_t>(offset_bytes)));
    if (size < 0) {
      fail("write", shown());
    }
    offset_bytes += size;
    bytes = bytes.subspan(size);
  }
}

void OpenFile::truncate(std::uint64_t size_bytes) const {
  if (ftruncate(descriptor(), static_cast<off_t>(size_bytes)) != 0) {
    fail("shorten", shown());
  }
}

void OpenFile::sync() const {
  if (fdatasync(descriptor()) != 0) {
    fail("sync", shown());
  }
}

bool OpenFile::try_lock(Lock lock) const {
  const bool is_set = set_lock(descriptor(), lock, F_WRLCK);
  if (!is_set && !failed_as_taken()) {
    fail("lock", shown());
  }
  return is_set;
}

bool OpenFile::try_share(Lock lock) const {
  return set_lock(descriptor(), lock, F_RDLCK) || !failed_as_taken();
}

std::optional<Folder> Folder::open_path(const std::string& path, const std::string& shown) {
  const int opened = openat(AT_FDCWD, path.c_str(), kFolderFlags);
  return opened < 0 && failed_as_missing() ? std::nullopt : std::optional(Folder(opened, shown));
}

void Folder::make_path(const std::string& path) {
  if (!open_path(path, path)) {
    const std::filesystem::path whole(path);
    const std::string parent = whole.has_parent_path() ? whole.parent_path() : ".";
    make_path(parent);
    if (whole.has_filename()) {
      const Folder above(openat(AT_FDCWD, parent.c_str(), kFolderFlags), parent);
      (void)above.make_folder(whole.filename());
    }
  }
  if (faccessat(AT_FDCWD, path.c_str(), W_OK | X_OK, AT_EACCESS) != 0) {
    fail("write in", path);
  }
}

std::optional<Folder> Folder::open_folder(const std::string& name) const {
  const int opened = openat(descriptor(), name.c_str(), kFolderFlags | O_NOFOLLOW);
  return opened < 0 && failed_as_missing() ? std::nullopt
                                           : std::optional(Folder(opened, path_of(name)));
}

std::optional<OpenFile> Folder::open_file(const std::string& name, int access) const {
  const int opened = openat(descriptor(), name.c_str(), access | kFileFlags);
  if (opened < 0 && failed_as_missing()) {
    return std::nullopt;
  }
  OpenFile file(opened, path_of(name));
  return S_ISREG(file.status().st_mode) ? std::optional(std::move(file)) : std::nullopt;
}

std::optional<struct stat> Folder::status_of(const std::string& name) const {
  if (struct stat status{};
      fstatat(descriptor(), name.c_str(), &status, AT_SYMLINK_NOFOLLOW) == 0) {
    return status;
  }
  if (!failed_as_missing()) {
    fail("examine", path_of(name));
  }
  return std::nullopt;
}

bool Folder::holds(const std::string& name, const OpenFile& file) const {
  const std::optional<struct stat> named = status_of(name);
  return named && named->st_ino == file.status().st_ino;
}

std::vector<std::string> Folder::list(mode_t type) const {
  // A descriptor of its own, as a listing moves the position, and NFS looks for changes on opening.
  const int opened = openat(descriptor(), ".", kFolderFlags);
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(opened < 0 ? nullptr : fdopendir(opened),
                                                   &closedir);
  if (!stream && opened >= 0) {
    close(opened);
  }
  std::vector<std::string> names;
  for (const dirent* entry = nullptr; stream && (errno = 0, entry = readdir(stream.get()));) {
    const std::optional<struct stat> status =
        entry->d_type == DT_UNKNOWN ? status_of(entry->d_name) : std::nullopt;
    if ((status ? status->st_mode & S_IFMT : DTTOIF(entry->d_type)) == type) {
      names.emplace_back(entry->d_name);
    }
  }
  if (errno != 0 && !failed_as_missing()) {
    fail("list", shown());
  }
  return names;
}

Folder::Room Folder::room() const {
  struct statvfs disk {};
  if (fstatvfs(descriptor(), &disk) != 0) {
    fail("measure the free space in", shown());
  }
  if (disk.f_blocks == 0) {  // It does not tell.
    return {UINT64_MAX, UINT64_MAX};
  }
  const bool lacks_files = disk.f_files != 0 && disk.f_favail < kMinFreeFiles;
  return {lacks_files ? 0 : disk.f_bavail * disk.f_frsize, disk.f_blocks * disk.f_frsize};
}

Folder Folder::make_folder(const std::string& name) const {
  const bool is_new = mkdirat(descriptor(), name.c_str(), kFolderMode) == 0;
  if (!is_new && errno != EEXIST) {
    fail("make", path_of(name));
  }
  Folder made(openat(descriptor(), name.c_str(), kFolderFlags | O_NOFOLLOW), path_of(name));
  if (is_new) {
    grant(made.descriptor(), kFolderMode);
  }
  sync();  // Even for an old one: whoever made it may not have got that far.
  return made;
}

OpenFile Folder::make_file(const std::string& name) const {
  const int made =
      openat(descriptor(), name.c_str(), O_RDWR | O_CREAT | O_EXCL | kFileFlags, kFileMode);
  OpenFile file(made, path_of(name));
  grant(made, kFileMode);
  return file;
}

void Folder::rename(const std::string& name, const Folder& to, const std::string& new_name) const {
  if (renameat(descriptor(), name.c_str(), to.descriptor(), new_name.c_str()) != 0) {
    fail("rename", path_of(name));
  }
}

bool Folder::remove(const std::string& name) const {
  const bool is_removed = unlinkat(descriptor(), name.c_str(), 0) == 0;
  if (!is_removed && !failed_as_missing()) {
    fail("remove", path_of(name));
  }
  return is_removed;
}

void Folder::remove_if_empty(const std::string& name) const {
  unlinkat(descriptor(), name.c_str(), AT_REMOVEDIR);
}

// Some network file systems cannot sync a folder, and change it on the server at once.
void Folder::sync() const {
  if (fsync(descriptor()) != 0 && errno != EINVAL && errno != ENOTSUP) {
    fail("sync", shown());
  }
}

std::string Folder::path_of(const std::string& name) const {
  return shown().empty() || shown().ends_with('/') ? shown() + name : shown() + '/' + name;
}

}  // namespace huff::archive
