#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "files/file.hpp"

namespace huff::cli {

mode_t current_umask();

// Who may do what with a file, its owner aside: its mode, its group and its POSIX ACL.
class Access {
 public:
  Access(mode_t mode, gid_t group);

  static Access of(const File& file);
  static Access of(const std::filesystem::path& path, const struct stat& status);
  // What the folder's default ACL, or else the umask, gives to a new file of `group`.
  static Access of_new_file(const std::filesystem::path& folder, gid_t group);

  // The widest mode that gives no one more than this does. With an ACL, st_mode shows more.
  [[nodiscard]] mode_t plain_mode() const;
  // Whether everyone may read.
  [[nodiscard]] bool is_public() const;
  [[nodiscard]] bool has_acl() const { return mask_.has_value(); }

  // As chmod does.
  void set_mode(mode_t mode);
  void drop_acl();
  // Adds the users and groups that `other` names. This must have no ACL.
  void inherit_names(const Access& other);
  // Shuts out everyone who might be unable to read `other`.
  void limit_to_readers_of(const Access& other);

  // Gives this to a file that is still private. Where the system refuses the group or the ACL,
  // the file gets less, never more.
  void apply_to(const File& file) const;

 private:
  using Rights = std::uint16_t;  // Three bits of a mode.

  struct NamedEntry {
    std::uint16_t tag;
    std::uint32_t id;
    Rights rights;
  };

  template <typename GetAttribute>
  bool read_acl(GetAttribute get_attribute);
  [[nodiscard]] bool write_acl(const File& file) const;
  [[nodiscard]] Rights masked(Rights rights) const { return rights & mask_.value_or(S_IRWXO); }
  [[nodiscard]] Rights least_named_rights() const;
  [[nodiscard]] Rights least_rights() const;

  gid_t group_id_;
  Rights owner_;
  Rights group_;
  Rights other_;
  std::optional<Rights> mask_;     // Set if there is an ACL.
  std::vector<NamedEntry> named_;  // In the kernel's order: users, then groups.
};

}  // namespace huff::cli
