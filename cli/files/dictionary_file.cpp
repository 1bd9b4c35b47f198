#include "files/dictionary_file.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "files/signals.hpp"

namespace huff::cli {
namespace {

// Pages that mmap() gave. `bytes` is empty if it failed.
struct Mapping {
  Mapping(std::size_t size_bytes, int protection, int flags, int descriptor) {
    if (void* const start = mmap(nullptr, size_bytes, protection, flags, descriptor, 0);
        start != MAP_FAILED) {
      bytes = {static_cast<std::byte*>(start), size_bytes};
    }
  }
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping() { munmap(bytes.data(), bytes.size()); }

  // The pages may move, but their content is not copied.
  bool grow_to(std::size_t size_bytes) {
    void* const start = mremap(bytes.data(), bytes.size(), size_bytes, MREMAP_MAYMOVE);
    if (start != MAP_FAILED) {
      bytes = {static_cast<std::byte*>(start), size_bytes};
    }
    return start != MAP_FAILED;
  }

  std::span<std::byte> bytes;
};

void check_size(const File& file, std::uint64_t size_bytes) {
  if (size_bytes > Dictionary::kMaxBytes) {
    throw std::runtime_error("the dictionary " + file.name() +
                             " is larger than the limit of 4 GiB");
  }
}

Dictionary read_whole(const File& file) {
  constexpr std::size_t kStepBytes = std::size_t{16} << 20;
  const auto memory = std::make_shared<Mapping>(kStepBytes, PROT_READ | PROT_WRITE,
                                                MAP_PRIVATE | MAP_ANONYMOUS, -1);
  for (std::size_t size_bytes = 0;;) {
    if (size_bytes == memory->bytes.size() && !memory->grow_to(size_bytes + kStepBytes)) {
      fail("find memory for", file.name());
    }
    const std::size_t read_bytes = file.read(memory->bytes.subspan(size_bytes)).size();
    if (read_bytes == 0) {
      return Dictionary::borrow(memory->bytes.first(size_bytes), memory);
    }
    size_bytes += read_bytes;
    check_size(file, size_bytes);
  }
}

Dictionary map_or_read(const Input& input) {
  const File& file = input.file();
  // Standard input may be a file of which a part is already taken.
  if (input.size_bytes() && lseek(file.descriptor(), 0, SEEK_CUR) == 0) {
    const std::uint64_t size_bytes = input.size_bytes().value_or(0);
    check_size(file, size_bytes);
    const auto mapping =
        std::make_shared<Mapping>(size_bytes, PROT_READ, MAP_SHARED, file.descriptor());
    if (!mapping->bytes.empty()) {
      exit_on_fault_in(mapping->bytes,
                       "huff: the dictionary changed while it was in use, or cannot be read\n");
      return Dictionary::borrow(mapping->bytes, mapping);
    }
  }
  return read_whole(file);
}

}  // namespace

DictionaryFile::DictionaryFile(const std::string& path)
    : input_(path), dictionary_(map_or_read(input_)) {
  // That is what a failed command gives in <(...).
  if (dictionary_.bytes().empty()) {
    throw std::runtime_error("the dictionary " + input_.file().name() + " is empty");
  }
}

void DictionaryFile::require_unchanged() const {
  if (input_.has_changed()) {
    throw std::runtime_error("the dictionary " + input_.file().name() +
                             " changed while it was in use");
  }
}

}  // namespace huff::cli
