#include "staged_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <random>
#include <utility>

#include "signals.hpp"

namespace huff::cli {
namespace {

// No one else may read the content before its own permissions are known.
constexpr mode_t kPrivateMode = 0600;

// The only path by which an unprivileged process can give a nameless file a name.
constexpr const char* kDescriptorFolder = "/proc/self/fd/";

mode_t default_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

StagedFile::StagedFile(std::filesystem::path path, const std::string& name)
    : path_(std::move(path)), file_(create(), name) {}

StagedFile::~StagedFile() {
  if (!hidden_path_.empty()) {
    unlink(hidden_path_.c_str());
    remove_on_signal(nullptr);
  }
}

void StagedFile::publish(std::optional<mode_t> permissions) {
  set_owner_and_mode(permissions);
  const SignalBlock block;
  if (hidden_path_.empty()) {
    if (link_as(path_)) {
      return;
    }
    // A link cannot replace a file; only a rename can.
    std::filesystem::path hidden_path = new_hidden_path();
    if (!link_as(hidden_path)) {
      fail("create", file_.name());
    }
    set_hidden_path(std::move(hidden_path));
  }
  file_.close();
  if (rename(hidden_path_.c_str(), path_.c_str()) != 0) {
    fail("replace", file_.name());
  }
  set_hidden_path({});
}

int StagedFile::create() {
  if (access(kDescriptorFolder, X_OK) == 0) {
    const std::filesystem::path folder = path_.parent_path() / ".";
    if (const int nameless = open(folder.c_str(), O_TMPFILE | O_WRONLY, kPrivateMode);
        nameless >= 0) {
      return nameless;
    }
  }
  const SignalBlock block;
  std::filesystem::path hidden_path = new_hidden_path();
  const int named = open(hidden_path.c_str(), O_CREAT | O_EXCL | O_WRONLY, kPrivateMode);
  if (named >= 0) {
    set_hidden_path(std::move(hidden_path));
  }
  return named;
}

// Only root may give a file away, and some file systems have no modes. Neither is worth losing the
// result for: the file then stays private to its creator.
void StagedFile::set_owner_and_mode(std::optional<mode_t> permissions) const {
  struct stat replaced {};
  if (stat(path_.c_str(), &replaced) == 0) {
    [[maybe_unused]] const int status =
        fchown(file_.descriptor(), replaced.st_uid, replaced.st_gid);
    permissions = permissions.value_or(replaced.st_mode);
  }
  fchmod(file_.descriptor(), permissions.value_or(default_mode()) & 0777);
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
  hidden_path_ = std::move(path);
  remove_on_signal(hidden_path_.empty() ? nullptr : hidden_path_.c_str());
}

}  // namespace huff::cli
