#include "spool/store.hpp"

#include <unistd.h>

#include <string>

#include <huff/error.hpp>

#include "spool/unlinked_file.hpp"

namespace huff {

void SpoolStore::State::take_disk(std::uint64_t size_bytes) {
  if (!disk.try_take(size_bytes)) {
    throw Error(
        ErrorCode::overloaded,
        "the spool's disk budget of " + std::to_string(disk.limit_bytes()) + " bytes is used up");
  }
}

void SpoolStore::State::close_file(int descriptor, std::uint64_t size_bytes) const noexcept {
  if (options.close_file) {
    options.close_file(descriptor, size_bytes);
  } else {
    close(descriptor);
  }
}

SpoolStore::SpoolStore(SpoolOptions options)
    : state_(std::make_unique<State>(std::move(options))) {}

SpoolStore::~SpoolStore() = default;

void SpoolStore::check_directory() const {
  close(spool::open_unlinked_file(state_->options.directory));
}

std::uint64_t SpoolStore::memory_bytes() const { return state_->memory.used_bytes(); }

std::uint64_t SpoolStore::disk_bytes() const { return state_->disk.used_bytes(); }

bool SpoolAllowance::is_near_disk() const {
  // A call's output of about 1 MiB, and the unused ends of its pages.
  constexpr std::size_t kCallBytes = std::size_t{2} << 20;
  return has_used_disk_ || memory_bytes_ + kCallBytes > kMemoryBytes ||
         store_.memory.limit_bytes() - store_.memory.used_bytes() < kCallBytes;
}

}  // namespace huff
