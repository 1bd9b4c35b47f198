#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace huff::test {

// Each path below a folder with its content. That of a folder ends with a slash.
using Image = std::map<std::string, std::string>;

// Stands between the library and the system while it lives. It lets calls fail, and knows what a
// power cut would leave. No sync of this program reaches the real disk.
class Disk {
 public:
  // What becomes of the bytes that a file has gained since its last sync.
  enum class Unsynced { kept, dropped, halved, zeroed, holed };

  // All that `root` holds counts as synced.
  explicit Disk(std::string root);
  ~Disk();

  // Each folder has either the names of its last sync, or its present ones.
  [[nodiscard]] std::set<Image> images_after_power_cut(Unsynced unsynced) const;

  // Runs before each call, with `mutex` held. Returns the errno with which the call fails, or 0. A
  // failing write stores half of its bytes, and a sync that fails with EIO loses its bytes.
  std::function<int(std::string_view call)> before = [](std::string_view) { return 0; };
  std::optional<std::uint64_t> free_bytes;  // Of 100 MB.
  bool ignores_case = false;                // For names of one letter.
  std::recursive_mutex mutex;

  // For the wrapped calls.
  void note_sync(const std::string& path);
  void lose_unsynced(int descriptor);

 private:
  struct Node {
    int descriptor;  // Keeps the inode's number from being used again.
    bool is_folder;
    std::string synced_content = {};
    std::map<std::string, std::uint64_t> synced_names = {};
  };

  std::uint64_t node_at(const std::string& path) const;
  std::map<std::string, std::uint64_t> names_in(const std::string& path) const;
  std::set<Image> images_of(std::uint64_t inode, const std::string& path, Unsynced unsynced) const;

  std::string root_;
  mutable std::map<std::uint64_t, Node> nodes_;
};

std::string content_of(const std::string& path);
Image image_of(const std::string& root);
void write_image(const std::string& root, const Image& image);

}  // namespace huff::test
