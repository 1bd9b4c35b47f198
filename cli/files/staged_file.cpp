#include "files/staged_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <utility>

#include "files/signals.hpp"

namespace huff::cli {
namespace {

// No one else may read the content before its own permissions are known.
constexpr mode_t kPrivateMode = 0600;

// The only path by which an unprivileged process can give a nameless file a name.
constexpr const char* kDescriptorFolder = "/proc/self/fd/";

// Like rename(), but fails with EEXIST where that would replace a file.
bool rename_to_new_name(const char* from, const char* to) {
  if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) {
    return true;
  }
  if (errno == EEXIST) {
    return false;
  }
  // Some file systems lack that flag, and a few of those lack links too.
  if (link(from, to) == 0) {
    unlink(from);
    return true;
  }
  if (struct stat status{}; lstat(to, &status) == 0) {
    errno = EEXIST;
    return false;
  }
  return rename(from, to) == 0;
}

}  // namespace

StagedFile::StagedFile(std::filesystem::path path, const std::string& name)
    : path_(std::move(path)), file_(create(), name) {}

StagedFile::~StagedFile() {
  if (!hidden_path_.empty()) {
    const SignalBlock block;
    unlink(hidden_path_.c_str());
    set_hidden_path({});
  }
}

void StagedFile::publish(Terms terms) {
  // Network file systems report some failed writes only when a descriptor is closed.
  file_.duplicate().close();
  if (terms.must_last) {
    file_.sync();
  }
  take_name(terms);
  if (terms.must_last) {
    sync_with_name(file_, path_);  // Its count of links has changed.
  }
}

void StagedFile::take_name(Terms terms) {
  const SignalBlock block;
  if (hidden_path_.empty()) {
    if (link_as(path_)) {
      return;
    }
    // A link cannot replace a file; only a rename can.
    std::filesystem::path hidden_path = new_hidden_path();
    if (!terms.may_replace || !link_as(hidden_path)) {
      fail("create", file_.name());
    }
    set_hidden_path(std::move(hidden_path));
  }
  if (terms.may_replace ? rename(hidden_path_.c_str(), path_.c_str()) != 0
                        : !rename_to_new_name(hidden_path_.c_str(), path_.c_str())) {
    fail(terms.may_replace ? "replace" : "create", file_.name());
  }
  set_hidden_path({});
}

void sync_with_name(const File& file, const std::filesystem::path& path) {
  file.sync();
  const std::filesystem::path folder = path.parent_path() / ".";
  if (access(folder.c_str(), R_OK) == 0) {
    File::open(folder, O_RDONLY | O_DIRECTORY).sync();
    return;
  }
  // A folder that takes files but lists none cannot be opened.
  if (syncfs(file.descriptor()) != 0 && !failed_for_lack_of_sync()) {
    fail("sync", folder);
  }
}

int StagedFile::create() {
  if (access(kDescriptorFolder, X_OK) == 0) {
    const std::filesystem::path folder = path_.parent_path() / ".";
    if (const int nameless = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kPrivateMode);
        nameless >= 0) {
      return nameless;
    }
  }
  const SignalBlock block;
  std::filesystem::path hidden_path = new_hidden_path();
  const int named = open(hidden_path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, kPrivateMode);
  if (named >= 0) {
    set_hidden_path(std::move(hidden_path));
  }
  return named;
}

bool StagedFile::link_as(const std::filesystem::path& path) const {
  const std::string source = kDescriptorFolder + std::to_string(file_.descriptor());
  return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

std::filesystem::path StagedFile::new_hidden_path() const {
  std::random_device random;
  return path_.parent_path() / (".huff-" + std::to_string(random()) + std::to_string(random()));
}

// Signals must be blocked.
void StagedFile::set_hidden_path(std::filesystem::path path) {
  remove_on_signal(hidden_path_, false);
  hidden_path_ = std::move(path);
  remove_on_signal(hidden_path_, !hidden_path_.empty());
}

}  // namespace huff::cli
