#include "files/access.hpp"

#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <memory>

namespace huff::cli {
namespace {

constexpr const char* kAccessAcl = "system.posix_acl_access";
constexpr const char* kDefaultAcl = "system.posix_acl_default";

// The value of either attribute. Its numbers are little-endian.
struct AclValue {
  posix_acl_xattr_header header;
  posix_acl_xattr_entry entries[XATTR_SIZE_MAX / sizeof(posix_acl_xattr_entry) - 1];
};
static_assert(std::endian::native == std::endian::little);

constexpr std::uint32_t kNoId = ACL_UNDEFINED_ID;
constexpr mode_t kNewFileMode = 0666;

// Of a failed call on an ACL.
bool failed_for_lack_of_acl() { return errno == ENODATA || errno == ENOTSUP; }

}  // namespace

// Asked once, since asking changes it for a moment, and for all threads.
mode_t current_umask() {
  static const mode_t mask = [] {
    const mode_t before = umask(0);
    umask(before);
    return before;
  }();
  return mask;
}

Access::Access(mode_t mode, gid_t group)
    : group_id_(group), owner_(mode >> 6 & 7), group_(mode >> 3 & 7), other_(mode & 7) {}

// Returns whether there is an ACL. One that cannot be read may shut out anyone.
template <typename GetAttribute>
bool Access::read_acl(GetAttribute get_attribute) {
  const auto value = std::make_unique_for_overwrite<AclValue>();
  const ssize_t size_bytes = get_attribute(value.get(), sizeof(AclValue));
  if (size_bytes < static_cast<ssize_t>(sizeof(value->header))) {
    if (size_bytes < 0 && !failed_for_lack_of_acl()) {
      group_ = other_ = 0;
    }
    return false;
  }
  const std::size_t count = (size_bytes - sizeof(value->header)) / sizeof(value->entries[0]);
  for (const auto& [tag, rights, id] : std::span(value->entries, count)) {
    if (tag == ACL_USER_OBJ) {
      owner_ = rights;
    } else if (tag == ACL_GROUP_OBJ) {
      group_ = rights;
    } else if (tag == ACL_MASK) {
      mask_ = rights;
    } else if (tag == ACL_OTHER) {
      other_ = rights;
    } else {
      named_.push_back({tag, id, rights});
    }
  }
  return true;
}

Access Access::of(const File& file) {
  const struct stat status = file.status();
  Access access(status.st_mode, status.st_gid);
  access.read_acl([&](void* value, std::size_t size_bytes) {
    return fgetxattr(file.descriptor(), kAccessAcl, value, size_bytes);
  });
  return access;
}

Access Access::of(const std::filesystem::path& path, const struct stat& status) {
  Access access(status.st_mode, status.st_gid);
  access.read_acl([&](void* value, std::size_t size_bytes) {
    return getxattr(path.c_str(), kAccessAcl, value, size_bytes);
  });
  return access;
}

Access Access::of_new_file(const std::filesystem::path& folder, gid_t group) {
  Access access(kNewFileMode & ~current_umask(), group);
  if (access.read_acl([&](void* value, std::size_t size_bytes) {
        return getxattr(folder.c_str(), kDefaultAcl, value, size_bytes);
      })) {
    const mode_t mode = access.owner_ << 6 | access.mask_.value_or(access.group_) << 3;
    access.set_mode((mode | access.other_) & kNewFileMode);
  }
  return access;
}

Access::Rights Access::least_named_rights() const {
  Rights least = S_IRWXO;
  for (const NamedEntry& entry : named_) {
    least &= masked(entry.rights);
  }
  return least;
}

Access::Rights Access::least_rights() const {
  return masked(group_) & other_ & least_named_rights();
}

// Without the ACL, someone whom it names counts as one of the group or of the others.
mode_t Access::plain_mode() const {
  const Rights limit = least_named_rights();
  return owner_ << 6 | (masked(group_) & limit) << 3 | (other_ & limit);
}

bool Access::is_public() const { return (least_rights() & ACL_READ) != 0; }

void Access::set_mode(mode_t mode) {
  const Access plain(mode, group_id_);
  owner_ = plain.owner_;
  (mask_ ? *mask_ : group_) = plain.group_;
  other_ = plain.other_;
}

void Access::drop_acl() { *this = Access(plain_mode(), group_id_); }

void Access::inherit_names(const Access& other) {
  if (!other.named_.empty()) {
    named_ = other.named_;
    mask_ = group_;
  }
}

void Access::limit_to_readers_of(const Access& other) {
  if (other.is_public()) {
    return;
  }
  // Who is in which group is not known here, so entries compare only if all mean the same people.
  const bool are_comparable =
      group_id_ == other.group_id_ &&
      std::ranges::equal(named_, other.named_, [](const NamedEntry& a, const NamedEntry& b) {
        return a.tag == b.tag && a.id == b.id;
      });
  if (!are_comparable) {
    *this = Access(owner_ << 6, group_id_);
    return;
  }
  const auto limit = [](Rights& rights, Rights effective, Rights allowed) {
    rights = (effective & ~allowed & ACL_READ) != 0 ? 0 : rights;
  };
  limit(group_, masked(group_), other.masked(other.group_));
  limit(other_, other_, other.other_);
  for (std::size_t i = 0; i < named_.size(); ++i) {
    limit(named_[i].rights, masked(named_[i].rights), other.masked(other.named_[i].rights));
  }
}

bool Access::write_acl(const File& file) const {
  const auto value = std::make_unique_for_overwrite<AclValue>();
  value->header.a_version = POSIX_ACL_XATTR_VERSION;
  posix_acl_xattr_entry* end = value->entries;
  const auto add_named = [&](std::uint16_t tag) {
    for (const NamedEntry& entry : named_) {
      if (entry.tag == tag) {
        *end++ = {tag, entry.rights, entry.id};
      }
    }
  };
  const Rights mask = mask_.value_or(0);
  *end++ = {ACL_USER_OBJ, owner_, kNoId};
  add_named(ACL_USER);
  *end++ = {ACL_GROUP_OBJ, group_, kNoId};
  add_named(ACL_GROUP);
  *end++ = {ACL_MASK, mask, kNoId};
  // Under an empty mask, Linux counts those whom the ACL names among the others.
  *end++ = {ACL_OTHER, mask == 0 ? Rights{0} : other_, kNoId};
  const std::size_t size_bytes = sizeof(value->header) + (end - value->entries) * sizeof(*end);
  return fsetxattr(file.descriptor(), kAccessAcl, value.get(), size_bytes, 0) == 0;
}

// A file system without modes is not worth losing the result for, so a failed fchmod is ignored.
void Access::apply_to(const File& file) const {
  Access given = *this;
  const int descriptor = file.descriptor();
  if (file.status().st_gid != group_id_ &&
      (fchown(descriptor, -1, group_id_) != 0 || file.status().st_gid != group_id_)) {
    // Anyone may be in the file's group, and the members of the intended one become others.
    given.group_ = given.other_ = least_rights();
  }
  if (has_acl() && given.write_acl(file)) {
    return;
  }
  // The mode would bring to life the entries that the file got from its folder's default ACL.
  const bool is_plain = fremovexattr(descriptor, kAccessAcl) == 0 || failed_for_lack_of_acl();
  fchmod(descriptor, given.plain_mode() & (is_plain ? ACCESSPERMS : S_IRWXU));
}

}  // namespace huff::cli
