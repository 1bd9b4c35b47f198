#include "files/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>

#include "files/paths.hpp"

namespace huff::cli {

Output::Output(const std::string& path, Naming naming) : naming_(naming) {
  if (naming != Naming::given) {
    open_derived(path);
  } else if (path == kStandardStream) {
    in_place_.emplace(File::inherited(STDOUT_FILENO, "standard output"));
  } else if (const std::optional<int> descriptor = descriptor_named(path)) {
    in_place_.emplace(File::inherited(*descriptor, path));
  } else {
    open_given(path);
  }
}

void Output::open_given(const std::string& path) {
  const std::filesystem::path target = follow_links(path);
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT || path.empty()) {
      fail("open", path);  // This also reports a loop of links.
    }
  } else if (!S_ISREG(status.st_mode) || std::filesystem::is_symlink(target)) {
    // Such a link is another process's descriptor, whose position cannot be shared.
    in_place_.emplace(File::open(path, O_WRONLY | (S_ISREG(status.st_mode) ? O_APPEND : 0)));
    return;
  } else if (access(path.c_str(), W_OK) != 0) {
    fail("open", path);  // A rename would not respect the write protection.
  } else {
    replaced_ = id_of(status);
  }
  staged_.emplace(target, path);
}

void Output::open_derived(const std::string& path) {
  if (struct stat status{}; lstat(path.c_str(), &status) != 0) {
    if (errno != ENOENT) {
      fail("create", path);
    }
  } else if (S_ISDIR(status.st_mode)) {
    throw std::runtime_error(path + " already exists, and is a folder");
  } else if (naming_ != Naming::forced) {
    throw std::runtime_error(path + " already exists; -f replaces it");
  } else {
    replaced_ = id_of(status);
  }
  staged_.emplace(path, path);
}

const File* Output::file() const {
  if (staged_) {
    return &staged_->file();
  }
  return in_place_ ? &*in_place_ : nullptr;
}

void Output::allow_holes() {
  if (file() != nullptr) {
    sparse_ = SparseWriter::for_file(*file());
  }
}

std::byte* Output::reserve(std::size_t size_bytes) {
  if (size_bytes > kBufferBytes - buffered_bytes_) {
    flush();
  }
  return buffer_.get() + buffered_bytes_;
}

void Output::commit(std::size_t size_bytes) {
  buffered_bytes_ += size_bytes;
  size_bytes_ += size_bytes;
}

void Output::append_large(std::span<const std::byte> bytes) {
  if (bytes.size() < kMinDirectBytes) {
    append(bytes);
    return;
  }
  flush();
  write(bytes);
  size_bytes_ += bytes.size();
}

void Output::flush() { write({buffer_.get(), std::exchange(buffered_bytes_, 0)}); }

void Output::write(std::span<const std::byte> bytes) {
  try {
    if (sparse_) {
      sparse_->write(bytes);
    } else if (file() != nullptr) {
      file()->write(bytes);
    }
  } catch (...) {
    is_broken_ = true;
    throw;
  }
}

void Output::write_rest() {
  flush();
  if (sparse_) {
    sparse_->finish();
  }
}

void Output::salvage() noexcept {
  try {
    if (in_place_ && !is_broken_) {
      write_rest();
    }
  } catch (const std::exception&) {
    is_broken_ = true;  // The first failure is the one to report.
  }
}

void Output::finish(const Heritage& heritage, bool must_last) {
  write_rest();
  if (staged_) {
    set_attributes(staged_->file(), staged_->path(), heritage, naming_ != Naming::given);
    staged_->publish({.may_replace = naming_ != Naming::derived, .must_last = must_last});
  } else if (in_place_) {
    in_place_->close();
  }
}

}  // namespace huff::cli
