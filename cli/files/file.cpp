#include "files/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace huff::cli {

void fail(std::string_view action, const std::string& name) {
  const int reason = errno;
  throw std::system_error(reason, std::generic_category(),
                          "cannot " + std::string(action) + " " + name);
}

bool failed_for_lack_of_sync() { return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS; }

void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // open() takes the lowest free descriptor. Its direction is the wrong one, so each use fails.
    if (fcntl(descriptor, F_GETFD) < 0 &&
        ::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
      fail("open", "/dev/null");
    }
  }
}

File::File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor_ < 0) {
    fail("open", name_);
  }
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File::~File() {
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
}

// Each file that huff opens itself has FD_CLOEXEC, which an inherited one cannot have.
File File::inherited(int descriptor, std::string name) {
  if (fcntl(descriptor, F_GETFD) != 0) {
    errno = EBADF;
    fail("open", name);
  }
  return {fcntl(descriptor, F_DUPFD_CLOEXEC, 0), std::move(name)};
}

File File::open(const std::string& path, int flags) {
  return {::open(path.c_str(), flags | O_NOCTTY | O_CLOEXEC), path};
}

File File::duplicate() const { return {fcntl(descriptor_, F_DUPFD_CLOEXEC, 0), name_}; }

std::span<const std::byte> File::read(std::span<std::byte> buffer) const {
  for (;;) {
    if (const ssize_t size = ::read(descriptor_, buffer.data(), buffer.size()); size >= 0) {
      return buffer.first(size);
    }
    wait_or_fail(POLLIN, "read");
  }
}

std::span<const std::byte> File::read_at(std::uint64_t offset_bytes,
                                         std::span<std::byte> buffer) const {
  std::size_t filled_bytes = 0;
  while (filled_bytes < buffer.size()) {
    const ssize_t size = pread(descriptor_, &buffer[filled_bytes], buffer.size() - filled_bytes,
                               static_cast<off_t>(offset_bytes + filled_bytes));
    if (size == 0) {
      break;
    }
    if (size > 0) {
      filled_bytes += size;
    } else {
      wait_or_fail(POLLIN, "read");
    }
  }
  return buffer.first(filled_bytes);
}

void File::write(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    if (const ssize_t size = ::write(descriptor_, bytes.data(), bytes.size()); size >= 0) {
      bytes = bytes.subspan(size);
    } else {
      wait_or_fail(POLLOUT, "write");
    }
  }
}

void File::rewind() const {
  if (lseek(descriptor_, 0, SEEK_SET) != 0) {
    fail("read", name_);
  }
}

void File::sync() const {
  if (fsync(descriptor_) != 0 && !failed_for_lack_of_sync()) {
    fail("sync", name_);
  }
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) {
    fail("write", name_);
  }
}

struct stat File::status() const {
  struct stat result {};
  if (fstat(descriptor_, &result) != 0) {
    fail("examine", name_);
  }
  return result;
}

bool File::is_terminal() const { return isatty(descriptor_) != 0; }

bool File::is_silent_for(std::chrono::milliseconds patience) const {
  pollfd request = {descriptor_, POLLIN, 0};
  return poll(&request, 1, static_cast<int>(patience.count())) <= 0;
}

// An inherited pipe may be non-blocking.
void File::wait_or_fail(short event, std::string_view action) const {
  if (errno != EAGAIN && errno != EINTR) {
    fail(action, name_);
  }
  pollfd request = {descriptor_, event, 0};
  poll(&request, 1, -1);
}

}  // namespace huff::cli
