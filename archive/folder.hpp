#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

// All system calls of archives. A failure is a std::system_error that names the file.
namespace huff::archive {

// An open file or folder.
class Handle {
 public:
  // Takes over `descriptor`, the result of a system call. If that failed, this throws.
  Handle(int descriptor, std::string shown);
  Handle(Handle&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)), shown_(std::move(other.shown_)) {}
  Handle& operator=(Handle&& other) noexcept;
  ~Handle();

  // Its path, for messages.
  [[nodiscard]] const std::string& shown() const { return shown_; }
  [[nodiscard]] struct stat status() const;

 protected:
  [[nodiscard]] int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
  std::string shown_;
};

class OpenFile : public Handle {
 public:
  // A journal's writer or sealer holds the first. Its readers share the second.
  enum class Lock { owner, readers };

  using Handle::Handle;

  [[nodiscard]] std::uint64_t size_bytes() const { return status().st_size; }
  // Fills `out`, unless the file ends.
  [[nodiscard]] std::size_t read(std::uint64_t offset_bytes, std::span<std::byte> out) const;
  void write(std::uint64_t offset_bytes, std::span<const std::byte> bytes) const;
  void truncate(std::uint64_t size_bytes) const;
  void sync() const;

  // False if another open file has it, in any process. It lasts until this one is closed.
  [[nodiscard]] bool try_lock(Lock lock) const;
  // True also where there are no locks, so that a copy on any file system can be read.
  [[nodiscard]] bool try_share(Lock lock) const;
};

// Nothing in it is reached through a link. What it makes is for the user and the group alone.
class Folder : public Handle {
 public:
  struct Room {
    std::uint64_t free_bytes;  // 0 if few more files can be made.
    std::uint64_t total_bytes;
  };

  using Handle::Handle;

  // These two follow links, as the path is the user's own.
  static std::optional<Folder> open_path(const std::string& path, const std::string& shown);
  // Makes it and its parents as needed, and throws unless it can be written.
  static void make_path(const std::string& path);

  // Unset if it is missing, or is of another type.
  [[nodiscard]] std::optional<Folder> open_folder(const std::string& name) const;
  [[nodiscard]] std::optional<OpenFile> open_file(const std::string& name, int access) const;
  [[nodiscard]] std::optional<struct stat> status_of(const std::string& name) const;
  // Whether `name` is that of `file`.
  [[nodiscard]] bool holds(const std::string& name, const OpenFile& file) const;
  // The entries of one type, S_IFDIR or S_IFREG, in no order.
  [[nodiscard]] std::vector<std::string> list(mode_t type) const;
  [[nodiscard]] Room room() const;

  // Opens it if it exists. Either way its name is then on disk.
  [[nodiscard]] Folder make_folder(const std::string& name) const;
  // Throws if the name is taken.
  [[nodiscard]] OpenFile make_file(const std::string& name) const;
  void rename(const std::string& name, const Folder& to, const std::string& new_name) const;
  // False if it was gone already.
  bool remove(const std::string& name) const;
  void remove_if_empty(const std::string& name) const;
  void sync() const;

  // For messages.
  [[nodiscard]] std::string path_of(const std::string& name) const;
};

}  // namespace huff::archive
