#include "files/attributes.hpp"

#include <unistd.h>

namespace huff::cli {
namespace {

// The access of an output whose place has `usual`: that of the file it replaces, or of a new one.
Access choose_access(const Heritage& heritage, const Access& usual, bool replaces, bool stands_in) {
  const auto& [source, mode] = heritage;
  const bool follows_source =
      source && (stands_in || !source->access.is_public() || (mode && !replaces));
  if (!follows_source && !mode) {
    return usual;
  }
  Access access = follows_source ? source->access : usual;
  if (!follows_source && !replaces) {
    access.drop_acl();
  }
  const mode_t wanted = mode.value_or(stands_in ? access.plain_mode() : usual.plain_mode());
  if (wanted != access.plain_mode()) {
    access.set_mode(wanted);
  }
  if (source) {
    access.limit_to_readers_of(source->access);
  }
  // A folder's default ACL must not add readers. Where everyone reads, it cannot.
  if (!replaces && access.is_public() && !access.has_acl()) {
    access.inherit_names(usual);
  }
  return access;
}

// Only root may give a file away. For anyone else it stays their own.
void give_to(uid_t owner, const File& file) {
  [[maybe_unused]] const int status = fchown(file.descriptor(), owner, -1);
}

}  // namespace

void Heritage::join(const Heritage& next) {
  if (next.mode) {
    mode = *next.mode & mode.value_or(ACCESSPERMS);
  }
  if (!source) {
    source = next.source;
  } else if (next.source) {
    source->access.limit_to_readers_of(next.source->access);
    source->owner = source->owner == next.source->owner ? source->owner : geteuid();
  }
}

void set_attributes(const File& file, const std::filesystem::path& path, const Heritage& heritage,
                    bool stands_in) {
  struct stat old {};
  const bool replaces = lstat(path.c_str(), &old) == 0 && S_ISREG(old.st_mode);
  const Access usual = replaces
                           ? Access::of(path, old)
                           : Access::of_new_file(path.parent_path() / ".", file.status().st_gid);
  Access access = choose_access(heritage, usual, replaces, stands_in);
  if (replaces) {
    access.limit_to_readers_of(usual);
  }
  access.apply_to(file);

  const auto& source = heritage.source;
  if (source && stands_in) {
    futimens(file.descriptor(), source->times.data());
    give_to(source->owner, file);
  } else if (replaces && (!source || source->owner == old.st_uid || source->access.is_public())) {
    give_to(old.st_uid, file);
  }
}

}  // namespace huff::cli
