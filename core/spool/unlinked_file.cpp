#include "spool/unlinked_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include <huff/error.hpp>

namespace huff::spool {

void fail(int error_number, const char* action) {
  const bool lacks_descriptors = error_number == EMFILE || error_number == ENFILE;
  throw Error(lacks_descriptors ? ErrorCode::overloaded : ErrorCode::spool_failed,
              std::string("cannot ") + action +
                  " a spool file: " + std::generic_category().message(error_number));
}

namespace {

std::string default_directory() {
  const char* directory = std::getenv("TMPDIR");
  return directory != nullptr && *directory != '\0' ? directory : "/tmp";
}

// Repeats `transfer`, a pread or a pwrite, until all of `bytes` have moved.
template <typename Transfer, typename Bytes>
void transfer_all(Transfer transfer, const char* action, int descriptor, std::uint64_t offset_bytes,
                  Bytes bytes) {
  while (!bytes.empty()) {
    const ssize_t moved =
        transfer(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset_bytes));
    if (moved > 0) {
      bytes = bytes.subspan(moved);
      offset_bytes += moved;
    } else if (moved == 0 || errno != EINTR) {
      fail(moved == 0 ? EIO : errno, action);
    }
  }
}

}  // namespace

int open_unlinked_file(const std::string& directory) {
  std::string path = directory.empty() ? default_directory() : directory;
  int descriptor = open(path.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600);
  // These two are how a file system or a kernel says that it lacks O_TMPFILE.
  if (descriptor < 0 && (errno == EOPNOTSUPP || errno == EISDIR)) {
    path += "/huff-spool-XXXXXX";
    descriptor = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor >= 0) {
      unlink(path.c_str());
    }
  }
  if (descriptor < 0) {
    fail(errno, "create");
  }
  return descriptor;
}

void write_at(int descriptor, std::uint64_t offset_bytes, std::span<const std::byte> bytes) {
  transfer_all(pwrite, "write", descriptor, offset_bytes, bytes);
}

void read_at(int descriptor, std::uint64_t offset_bytes, std::span<std::byte> buffer) {
  transfer_all(pread, "read", descriptor, offset_bytes, buffer);
}

}  // namespace huff::spool
