#include "spool/store.hpp"

#include <unistd.h>

#include "spool/unlinked_file.hpp"

namespace huff {

SpoolStore::SpoolStore(SpoolOptions options)
    : state_(std::make_unique<State>(std::move(options))) {}

SpoolStore::~SpoolStore() = default;

void SpoolStore::check_directory() const {
  close(spool::open_unlinked_file(state_->options.directory));
}

std::uint64_t SpoolStore::memory_bytes() const { return state_->memory.used_bytes(); }

std::uint64_t SpoolStore::disk_bytes() const { return state_->disk.used_bytes(); }

}  // namespace huff
