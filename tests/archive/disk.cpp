#include "disk.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdarg>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace huff::test {
namespace {

namespace fs = std::filesystem;

std::atomic<Disk*> the_disk = nullptr;

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

template <typename Call, typename Failure = void (*)(Disk&, int)>
auto intercept(
    std::string_view name, Call call, Failure failure = [](Disk&, int) {}) -> decltype(call()) {
  Disk* const disk = the_disk;
  if (disk == nullptr) {
    return call();
  }
  const std::scoped_lock lock(disk->mutex);
  const int error = disk->before(name);
  if (error == 0) {
    return call();
  }
  failure(*disk, error);
  errno = error;
  return -1;
}

int pretend_sync(int descriptor) {
  if (Disk* const disk = the_disk) {
    disk->note_sync(path_of(descriptor));
  }
  return 0;
}

const char* folded(const char* name) {
  const Disk* const disk = the_disk;
  return disk != nullptr && disk->ignores_case && name == std::string_view("A") ? "a" : name;
}

}  // namespace

Disk::Disk(std::string root) : root_(std::move(root)) {
  note_sync(root_);
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root_)) {
    note_sync(entry.path());
  }
  the_disk = this;
}

Disk::~Disk() {
  the_disk = nullptr;
  for (const auto& [inode, node] : nodes_) {
    close(node.descriptor);
  }
}

std::uint64_t Disk::node_at(const std::string& path) const {
  struct stat status {};
  stat(path.c_str(), &status);
  if (!nodes_.contains(status.st_ino)) {
    nodes_[status.st_ino] = {open(path.c_str(), O_RDONLY), S_ISDIR(status.st_mode)};
  }
  return status.st_ino;
}

std::map<std::string, std::uint64_t> Disk::names_in(const std::string& path) const {
  std::map<std::string, std::uint64_t> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    names[entry.path().filename()] = node_at(entry.path());
  }
  return names;
}

void Disk::note_sync(const std::string& path) {
  if (Node& node = nodes_[node_at(path)]; node.is_folder) {
    node.synced_names = names_in(path);
  } else {
    node.synced_content = content_of(path);
  }
}

void Disk::lose_unsynced(int descriptor) {
  const std::string path = path_of(descriptor);
  const std::uintmax_t size_bytes = fs::file_size(path);
  fs::resize_file(
      path, std::min<std::uintmax_t>(size_bytes, nodes_[node_at(path)].synced_content.size()));
  fs::resize_file(path, size_bytes);
}

std::set<Image> Disk::images_after_power_cut(Unsynced unsynced) const {
  return images_of(node_at(root_), "./", unsynced);
}

std::set<Image> Disk::images_of(std::uint64_t inode, const std::string& path,
                                Unsynced unsynced) const {
  const Node& node = nodes_[inode];
  if (!node.is_folder) {
    const std::string now = content_of(path_of(node.descriptor));
    std::string more = now.substr(std::min(now.size(), node.synced_content.size()));
    const std::size_t size = more.size();
    switch (unsynced) {
      case Unsynced::kept:
        return {{{path, now}}};
      case Unsynced::dropped:
        more.clear();
        break;
      case Unsynced::halved:
        more.resize(size / 2);
        break;
      case Unsynced::zeroed:
        more.assign(size, '\0');
        break;
      case Unsynced::holed:
        more.replace(size / 4, size / 8, size / 8, '\0');
        break;
    }
    return {{{path, node.synced_content + more}}};
  }
  std::set<Image> all;
  for (const auto& names : std::set{node.synced_names, names_in(path_of(node.descriptor))}) {
    std::set<Image> images = {{{path, ""}}};
    for (const auto& [name, child] : names) {
      std::set<Image> longer;
      for (const Image& part :
           images_of(child, path + name + (nodes_[child].is_folder ? "/" : ""), unsynced)) {
        for (Image image : images) {
          image.insert(part.begin(), part.end());
          longer.insert(std::move(image));
        }
      }
      images = std::move(longer);
    }
    all.merge(images);
  }
  return all;
}

std::string content_of(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(content).str();
}

Image image_of(const std::string& root) {
  Image image;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    if (fs::is_regular_file(entry.symlink_status())) {
      image[entry.path().lexically_relative(root)] = content_of(entry.path());
    }
  }
  return image;
}

void write_image(const std::string& root, const Image& image) {
  for (const auto& [name, content] : image) {
    const fs::path path = fs::path(root) / name;
    fs::create_directories(path.parent_path());
    if (path.has_filename()) {
      std::ofstream(path, std::ios::binary) << content;
    }
  }
}

// The linker's --wrap prescribes these names.
extern "C" {
decltype(fcntl) __real_fcntl;
decltype(fstatat) __real_fstatat;
decltype(fstatvfs) __real_fstatvfs;
decltype(ftruncate) __real_ftruncate;
decltype(mkdirat) __real_mkdirat;
decltype(openat) __real_openat;
decltype(pread) __real_pread;
decltype(pwrite) __real_pwrite;
decltype(renameat) __real_renameat;
decltype(unlinkat) __real_unlinkat;

int __wrap_fcntl(int descriptor, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* const argument = va_arg(rest, void*);
  va_end(rest);
  return intercept("fcntl", [&] { return __real_fcntl(descriptor, command, argument); });
}

int __wrap_openat(int folder, const char* name, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return intercept("openat", [&] { return __real_openat(folder, folded(name), flags, mode); });
}

int __wrap_fdatasync(int descriptor) {
  return intercept(
      "fdatasync", [&] { return pretend_sync(descriptor); },
      [&](Disk& disk, int error) {
        if (error == EIO) {
          disk.lose_unsynced(descriptor);
        }
      });
}

int __wrap_fsync(int descriptor) {
  return intercept("fsync", [&] { return pretend_sync(descriptor); });
}

int __wrap_fstatat(int folder, const char* name, struct stat* status, int flags) {
  return intercept("fstatat", [&] { return __real_fstatat(folder, folded(name), status, flags); });
}

int __wrap_fstatvfs(int descriptor, struct statvfs* status) {
  return intercept("fstatvfs", [&] {
    const int result = __real_fstatvfs(descriptor, status);
    const Disk* const disk = the_disk;
    status->f_frsize = 1;
    status->f_blocks = 100'000'000;
    status->f_bavail = disk != nullptr && disk->free_bytes ? *disk->free_bytes : status->f_blocks;
    return result;
  });
}

int __wrap_ftruncate(int descriptor, off_t size) {
  return intercept("ftruncate", [&] { return __real_ftruncate(descriptor, size); });
}

int __wrap_mkdirat(int folder, const char* name, mode_t mode) {
  return intercept("mkdirat", [&] { return __real_mkdirat(folder, folded(name), mode); });
}

ssize_t __wrap_pread(int descriptor, void* out, size_t size, off_t offset) {
  return intercept("pread", [&] { return __real_pread(descriptor, out, size, offset); });
}

ssize_t __wrap_pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
  return intercept(
      "pwrite", [&] { return __real_pwrite(descriptor, bytes, size, offset); },
      [&](Disk&, int) { return __real_pwrite(descriptor, bytes, size / 2, offset); });
}

int __wrap_renameat(int from, const char* name, int to, const char* new_name) {
  return intercept("renameat", [&] { return __real_renameat(from, name, to, new_name); });
}

int __wrap_unlinkat(int folder, const char* name, int flags) {
  return intercept("unlinkat", [&] { return __real_unlinkat(folder, name, flags); });
}
}

}  // namespace huff::test
